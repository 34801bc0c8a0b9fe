// The cards with the robot in 3D: as it believed itself to be and, from a simulator, as it was.

const NO_DATA = 0.05; // s beyond the frames: over a tick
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
  const { believed, truth } = scene ?? {};
  if (believed) {
    unpackMotion(believed);
    Object.assign(believed, { out: rowsOf(flags(believed.out), 6), mode: believed.mode && flags(believed.mode), byImu: flags(believed.byImu) });
  }
  if (truth) {
    unpackMotion(truth);
    truth.board &&= rowsOf(exact(truth.board), 2);
  }
}

// Words for a moment that the frames do not cover, which is drawn pale. Empty for any other.
function beyond(view, { time: times }, time) {
  const [first, last] = [times[0], times.at(-1)];
  let words = "";
  if (time > last + NO_DATA) words = `no data after ${last.toFixed(2)} s; this is the last pose`;
  if (time < first - NO_DATA) words = `no data before ${first.toFixed(2)} s; this is the first pose`;
  view.canvas.classList.toggle("stale", Boolean(words));
  return words;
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
    const { shape, believed, truth } = bag.scene ?? {};
    document.getElementById("scene-card").hidden = !believed;
    document.getElementById("truth-card").hidden = !truth;
    this.believed.shape = this.actual.shape = shape;
    const name = report.bags.length > 1 && bag.name;
    if (believed) this.drawBelieved(believed, bag.path, time, name);
    if (truth) this.drawTruth(truth, time, believed?.out[indexAt(believed.time, time)], name);
  }

  drawBelieved(scene, path, time, name) {
    const index = indexAt(scene.time, time);
    const [frame, out] = [frameOf(scene, index), scene.out[index]];
    this.believed.draw({ ...frame, out, ...mapAt(path, time) });
    let tilt = "tilt not measured";
    if (scene.byImu[index]) tilt = `${tiltInWords(frame.pose)} by the IMU`;
    else if (scene.byLegs) tilt = `${tiltInWords(frame.pose)} estimated without an IMU`;
    const absent = report.legs.filter((_, leg) => out[leg]).join(", ");
    const mode = beyond(this.believed, scene, time) || (scene.mode && report.modes[scene.mode[index]]);
    caption("scene-caption", name, mode, absent && `${absent} out`, tilt);
  }

  drawTruth(truth, time, out, name) {
    const index = indexAt(truth.time, time + 0.005); // a tick may begin a little before the last one's truth
    const frame = frameOf(truth, index);
    const ground = truth.terrain ? terrainTiles(truth.terrain, truth.origin, frame.pose, this.actual.shape.size, truth.board?.[index]) : [];
    this.actual.draw({ ...frame, out, ground });
    const legs = truth.onlyPose && "legs as the robot read them";
    caption("truth-caption", name, beyond(this.actual, truth, time), truth.terrain?.name, tiltInWords(frame.pose), legs);
  }
}
