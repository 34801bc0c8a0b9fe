// All that the page shows of the robot.

const CAMERA_ASIDE = 0.45; // rad to the right of straight behind
const CAMERA_FOLLOWS = 0.15; // of the robot's turn, a frame; the body sways with each step
const DRIVERS = { you: "You are driving", other: "Another page is driving" };

class Gauges {
  constructor(robot, tasks) {
    Object.assign(this, { robot, tasks, layers: {}, map: null, heading: 0 });
    this.view = new SceneView(byId("scene"), robot.shape);
    Object.assign(this.view.camera, { azimuth: CAMERA_ASIDE - Math.PI / 2, elevation: 0.55, zoom: 0.88 });
    this.plan = new MapView(byId("map"), robot.shape, (goal) => tasks.choose(goal));
    setText(byId("name"), robot.name);
    document.title = `${robot.name} · hexapod cockpit`;
    this.buildServoTable();
  }

  buildServoTable() {
    const { joints, shape } = this.robot;
    const each = joints.length / shape.names.length;
    const heads = joints.slice(0, each).map((joint) => make("th", {}, joint.slice(joint.indexOf("_") + 1)));
    this.cells = joints.map((joint) => make("td", { title: joint }, make("span"), make("span")));
    this.rows = shape.names.map((name, leg) => {
      const head = make("th", { scope: "row" }, name);
      head.style.color = shape.colours[leg];
      return make("tr", {}, head, ...this.cells.slice(leg * each, (leg + 1) * each));
    });
    byId("servos").append(make("tr", {}, make("th"), ...heads), ...this.rows);
  }

  // A hidden tab takes every new map, and paints nothing.
  show(frame) {
    if (Object.keys(frame.layers).length) Object.assign(this, { layers: { ...this.layers, ...frame.layers }, map: null });
    showWarnings(frame.warnings);
    byId("all-well").hidden = frame.warnings.length > 0 || !frame.mode;
    setText(byId("legs-out"), frame.legsOut.length ? `without ${frame.legsOut.join(", ")}` : "");
    this.showDriver(frame);
    this.showHealth(frame);
    setText(byId("at-work"), frame.postureAtWork && `at work: ${frame.postureAtWork}`);
    byId("view").classList.toggle("old", !frame.scene);
    cancelAnimationFrame(this.painting);
    if (frame.scene) this.painting = requestAnimationFrame(() => this.paint(frame.scene));
    else setText(byId("tilt"), "no readings");
  }

  // The camera stays behind the robot, so that a stick's up is the picture's.
  paint(scene) {
    const [roll, pitch, yaw] = scene.pose.slice(3);
    const turned = CAMERA_FOLLOWS * Math.atan2(Math.sin(yaw - this.heading), Math.cos(yaw - this.heading));
    this.heading += turned;
    this.view.camera.azimuth += turned;
    const { ground = [], "sight/heights": heights, "sight/obstacles": ends } = this.layers;
    const frame = { ...scene, ...(this.map ??= groundOf(ground, heights, ends)) };
    byId("seen").hidden = !heights;
    if (mapIsOpen()) this.plan.draw({ ...frame, heading: this.heading, goal: this.tasks.goal });
    else this.view.draw(frame);
    setText(byId("tilt"), scene.tiltMeasured ? `roll ${degrees(roll)}, pitch ${degrees(pitch)}` : "tilt not measured");
  }

  showDriver({ driver, overridden, mode }) {
    const hint = mode === "limp" ? "Press Stand to begin" : "";
    byId("driver").dataset.driver = overridden ? "other" : driver;
    setText(byId("driver"), !mode ? "" : overridden ? "A pad, the terminal or the demo is driving" : DRIVERS[driver] ?? hint);
    document.body.classList.toggle("locked", driver === "other");
  }

  showHealth({ volts, heat, load, legsOut }) {
    const { voltLimits, heatLimits, shape } = this.robot;
    const rate = (value, limits, beyond) => (value === null ? "" : ["", "warm", "hot"][limits.filter(beyond).length]);
    setText(byId("volts"), volts === null ? "–" : `${volts.toFixed(1)} V`);
    byId("volts").className = rate(volts, voltLimits, (limit) => volts <= limit);
    this.rows.forEach((row, leg) => row.classList.toggle("out", legsOut.includes(shape.names[leg])));
    this.cells.forEach((cell, joint) => {
      const [hot, loaded] = cell.children;
      setText(hot, heat[joint] === null ? "–" : `${heat[joint]}°C`);
      hot.className = rate(heat[joint], heatLimits, (limit) => heat[joint] >= limit);
      setText(loaded, load[joint] === null ? "–" : `${load[joint]}%`);
      cell.style.setProperty("--load", `${load[joint] ?? 0}%`);
    });
  }

  // Old figures must not pass for new ones.
  blank() {
    const none = this.cells.map(() => null);
    this.showHealth({ volts: null, heat: none, load: none, legsOut: [] });
    showWarnings([]);
    byId("all-well").hidden = true;
    for (const id of ["driver", "tilt"]) setText(byId(id), "");
    byId("view").classList.add("old");
  }
}
