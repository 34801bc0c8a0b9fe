// All that the page shows of the robot.

const NOTICE_MS = 4000;
const CAMERA_ASIDE = 0.45; // rad to the right of straight behind
const CAMERA_FOLLOWS = 0.15; // of the robot's turn, a frame; the body sways with each step
const DRIVERS = { you: "You are driving", other: "Another page is driving" };

const degrees = (angle) => `${Math.round((angle * 180) / Math.PI)}°`;

function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

function showMode(mode, reason) {
  byId("mode").dataset.mode = mode;
  setText(byId("mode"), mode);
  setText(byId("reason"), (byId("reason").title = reason));
}

function showNotice(text) {
  const notice = Object.assign(byId("notice"), { textContent: text, hidden: false });
  clearTimeout(notice.timer);
  notice.timer = setTimeout(() => (notice.hidden = true), NOTICE_MS);
}

class Gauges {
  constructor(robot) {
    Object.assign(this, { robot, places: [], map: null, heading: 0 });
    this.view = new SceneView(byId("scene"), robot.shape);
    Object.assign(this.view.camera, { azimuth: CAMERA_ASIDE - Math.PI / 2, elevation: 0.55, zoom: 0.88 });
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
    if (frame.ground) Object.assign(this, { places: frame.ground, map: null });
    if (frame.notice) showNotice(frame.notice);
    if (frame.mode) showMode(frame.mode, frame.reason);
    else showMode("no signal", "waiting for the node servos");
    this.showDriver(frame);
    this.showWarnings(frame);
    this.showHealth(frame);
    setText(byId("at-work"), frame.postureAtWork && `at work: ${frame.postureAtWork}`);
    byId("scene").classList.toggle("old", !frame.scene);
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
    this.view.draw({ ...scene, ...(this.map ??= groundOf(this.places)) });
    setText(byId("tilt"), scene.tiltMeasured ? `roll ${degrees(roll)}, pitch ${degrees(pitch)}` : "tilt not measured");
  }

  showDriver({ driver, overridden, mode }) {
    const hint = mode === "limp" ? "Press Stand to begin" : "";
    byId("driver").dataset.driver = overridden ? "other" : driver;
    setText(byId("driver"), overridden ? "A pad, the terminal or the demo is driving" : DRIVERS[driver] ?? hint);
    document.body.classList.toggle("locked", driver === "other");
  }

  showWarnings({ warnings, legsOut }) {
    byId("legs-out").hidden = !legsOut.length;
    setText(byId("legs-out"), `${legsOut.length > 1 ? "Legs" : "Leg"} out of use: ${legsOut.join(", ")}`);
    const text = JSON.stringify(warnings);
    if (text === this.warningsShown) return;
    this.warningsShown = text;
    const fill = (element, { name, grave, message, cure }) => {
      element.className = grave ? "warning grave" : "warning";
      element.replaceChildren(make("b", {}, `${name}:`), " ", message, make("em", {}, cure));
      return element;
    };
    byId("warnings").replaceChildren(...warnings.map((warning) => fill(make("p"), warning)));
    if (warnings.length) fill(byId("alert"), warnings[0]);
    byId("alert").hidden = byId("count").hidden = !warnings.length;
    byId("all-well").hidden = warnings.length > 0;
    setText(byId("count"), `${warnings.length}`);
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
    this.showWarnings({ warnings: [], legsOut: [] });
    byId("all-well").hidden = true;
    for (const id of ["driver", "tilt"]) setText(byId(id), "");
    byId("scene").classList.add("old");
  }
}
