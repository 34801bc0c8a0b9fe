// The cards with the robot in 3D: as it believed itself to be and, from a simulator, as it was.

const flags = (packed) => coarse(packed).map(Math.round);

function unpackMotion(motion) {
  Object.assign(motion, {
    time: exact(motion.time),
    pose: rowsOf(exact(motion.pose), 6),
    legs: rowsOf(coarse(motion.legs), 6 * motion.pointsPerLeg * 3),
    feet: rowsOf(flags(motion.feet), 6),
  });
}

function unpackScene({ scene }) {
  if (!scene) return;
  unpackMotion(scene);
  Object.assign(scene, { out: rowsOf(flags(scene.out), 6), mode: scene.mode && flags(scene.mode), byImu: flags(scene.byImu) });
  if (!scene.truth) return;
  unpackMotion(scene.truth);
  scene.truth.board &&= rowsOf(exact(scene.truth.board), 2);
}

function frameOf(motion, index) {
  const legs = rowsOf(motion.legs[index], 3 * motion.pointsPerLeg).map((leg) => rowsOf(leg, 3));
  return { pose: motion.pose[index], legs, feet: motion.feet[index] };
}

function mapAt(path, time) {
  const known = (path?.map ?? []).filter((row) => row[0] <= time + 1e-3 && !(row[5] <= time + 1e-3));
  return groundOf(known.map((row) => row.subarray(1)));
}

function tiltInWords(pose) {
  const degrees = (angle) => `${((angle * 180) / Math.PI).toFixed(1)}°`;
  return `roll ${degrees(pose[3])}, pitch ${degrees(pose[4])}`;
}

function caption(id, ...parts) {
  document.getElementById(id).textContent = parts.filter(Boolean).join(" · ");
}

class RobotCards {
  constructor() {
    const camera = new SceneCamera();
    [this.believed, this.actual] = ["scene", "truth"].map((id) => new SceneView(document.getElementById(id), null, camera));
  }

  draw(bag, time) {
    const scene = bag.scene;
    document.getElementById("scene-card").hidden = !scene;
    document.getElementById("truth-card").hidden = !scene?.truth;
    if (!scene) return;
    this.believed.shape = this.actual.shape = scene.shape;
    const index = indexAt(scene.time, time);
    const [frame, out] = [frameOf(scene, index), scene.out[index]];
    this.believed.draw({ ...frame, out, ...mapAt(bag.path, time) });
    let tilt = "tilt not measured";
    if (scene.byImu[index]) tilt = `${tiltInWords(frame.pose)} by the IMU`;
    else if (scene.byLegs) tilt = `${tiltInWords(frame.pose)} estimated without an IMU`;
    const absent = report.legs.filter((_, leg) => out[leg]).join(", ");
    caption("scene-caption", report.bags.length > 1 && bag.name, scene.mode && report.modes[scene.mode[index]], absent && `${absent} out`, tilt);
    if (scene.truth) this.drawTruth(scene.truth, time, out);
  }

  drawTruth(truth, time, out) {
    const index = indexAt(truth.time, time + 0.005); // a tick may begin a little before the last one's truth
    const frame = frameOf(truth, index);
    const ground = truth.terrain ? terrainTiles(truth.terrain, truth.origin, frame.pose, this.actual.shape.size, truth.board?.[index]) : [];
    this.actual.draw({ ...frame, out, ground });
    caption("truth-caption", truth.terrain?.name, tiltInWords(frame.pose), truth.onlyPose && "legs as the robot read them");
  }
}
