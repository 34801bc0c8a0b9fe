// The buttons, sliders and keys, and the orders that they give.

// Its name, its place in a pose, its keys for more and for less, and the sign that makes a slider
// move to the right when the body does.
const POSE_AXES = [
  ["Height", 2, "tb", 1], ["Pitch", 4, "ik", 1], ["Forward", 0, "", 1],
  ["Roll", 3, "lj", 1], ["Sideways", 1, "", -1], ["Yaw", 5, "op", -1],
];
const POSE_KEY_STEP = 0.25;
const POSE_ECHO_MS = 1000; // after which the sliders show the server's pose again
const GAIT_ECHO_MS = 3000; // until which the next gait is the one after this page's last choice
const RELOAD_MS = 15000; // a press that ended so shortly before this page loaded was ended by that
const REQUEST_KEYS = { u: "stand", n: "sit", r: "reset" };
const SPEED_KEYS = { "+": 1, "=": 1, "-": -1, _: -1 };

const pressAgain = (cause) => `Driving ended because ${cause}. Press again to drive on.`;

class Controls {
  constructor(link, robot) {
    Object.assign(this, { link, robot, pose: Array(6).fill(0), posedAt: -Infinity, poseDue: false, choseAt: -Infinity });
    this.inputs = new Inputs({
      onPress: () => this.explain(""),
      onChange: (cause) => this.letGo(cause),
      onKey: (key) => this.type(key),
    });
    this.tasks = new Tasks(link, this.inputs);
    for (const request of Object.values(REQUEST_KEYS)) onPress(byId(request), () => this.request(request));
    this.gaits = this.offer("gaits", robot.gaits, (gait) => this.chooseGait(gait));
    this.postures = this.offer("postures", robot.postures, (posture) => link.order({ posture }));
    this.sliders = POSE_AXES.map((axis) => this.addSlider(...axis));
    onPress(byId("centre"), () => this.setPose(Array(6).fill(0)));
    const { speed, cause, causedAt } = memory.read();
    if (cause) showNotice(pressAgain(Date.now() - causedAt < RELOAD_MS ? "this page was reloaded" : cause), true);
    memory.keep({ cause: "" });
    if (speed) byId("speed").value = speed;
    byId("speed").oninput = () => this.keepSpeed();
    // The arrow keys should walk again once the mouse has left a slider.
    addEventListener("pointerup", () => document.activeElement.type === "range" && document.activeElement.blur());
    document.addEventListener("visibilitychange", () => {
      if (!document.hidden) return;
      this.inputs.release(LEFT_THE_PAGE);
      link.send({ away: true });
    });
    setInterval(() => this.repeat(), 1000 * robot.repeat);
  }

  offer(id, names, choose) {
    return names.map((name) => byId(id).appendChild(choiceButton(name, () => choose(name))));
  }

  addSlider(name, place, _, sign) {
    const [input, output] = [make("input", { type: "range", min: -1, max: 1, step: 0.05 }), make("output")];
    input.setAttribute("aria-label", name);
    input.oninput = () => this.setAxis(place, sign * input.value);
    byId("pose").append(make("label", { className: "slider" }, name, output, input));
    return () => {
      const value = sign * this.pose[place] * this.robot.poseLimits[place];
      input.value = sign * this.pose[place];
      setText(output, place < 3 ? `${Math.round(1000 * value)} mm` : degrees(value));
    };
  }

  type(key) {
    const { ownGaits } = this.robot;
    if (REQUEST_KEYS[key]) this.request(REQUEST_KEYS[key]);
    if (key === "x") this.inputs.release();
    if (key === "g") this.chooseGait(ownGaits[(ownGaits.indexOf(this.gait) + 1) % ownGaits.length]);
    if (key === "m") openMap(!mapIsOpen());
    if (key === "0") this.setPose(Array(6).fill(0));
    if (SPEED_KEYS[key]) {
      byId("speed").stepUp(SPEED_KEYS[key]);
      this.keepSpeed();
    }
    for (const [, place, [more, less]] of POSE_AXES) {
      const steps = (key === more) - (key === less);
      if (steps) this.setAxis(place, this.pose[place] + steps * POSE_KEY_STEP);
    }
  }

  request(request) {
    this.inputs.release(); // or a thumb that rests on a stick would walk off with the risen robot
    this.link.order({ request });
  }

  chooseGait(gait) {
    Object.assign(this, { gait, choseAt: performance.now() });
    this.link.order({ gait });
  }

  setAxis(place, share) {
    this.setPose(this.pose.map((old, axis) => (axis === place ? clamp(share) : old)));
  }

  setPose(pose) {
    Object.assign(this, { pose, posedAt: performance.now(), poseDue: true });
    for (const draw of this.sliders) draw();
  }

  keepSpeed() {
    memory.keep({ speed: byId("speed").value });
  }

  explain(cause) {
    showNotice(cause && pressAgain(cause), true);
    memory.keep({ cause, causedAt: Date.now() });
  }

  letGo(cause) {
    if (cause) this.explain(cause);
    this.steer();
  }

  steer() {
    const [goal, speed] = [this.tasks.heldGoal(), Number(byId("speed").value)];
    this.link.send(goal ? { goal, speed } : { sticks: this.inputs.shares.map((share) => share * speed) });
  }

  repeat() {
    const { inputs } = this;
    if (document.hidden) inputs.release(LEFT_THE_PAGE);
    if (!this.link.live) inputs.release("the connection was lost");
    if (inputs.deadman.held && !byId("go").offsetParent) inputs.release("the map is not in view");
    if (inputs.held) this.steer();
    if (this.poseDue) this.link.send({ pose: this.pose });
    this.poseDue = false;
  }

  show(frame) {
    if (frame.spent) {
      this.inputs.release();
      this.steer(); // whatever was let go, the helm must hear of it before it takes another press
    }
    if (frame.notice || frame.spent) showNotice(frame.notice || frame.spent);
    if (frame.notice && !this.tasks.going) this.tasks.askedAfter = null; // its sequence was refused
    this.tasks.show(frame);
    this.showGait(frame);
    for (const button of this.postures) button.setAttribute("aria-pressed", button.value === frame.posture);
    for (const request of ["stand", "reset"]) byId(request).classList.toggle("next", frame.next === request);
    if (performance.now() - this.posedAt > POSE_ECHO_MS) this.pose = frame.pose;
    for (const draw of this.sliders) draw();
  }

  // Another gait may walk in the chosen one's place, as with a leg out.
  showGait({ gait, gaitAtWork, topSpeed }) {
    if (performance.now() - this.choseAt > GAIT_ECHO_MS) this.gait = gait;
    const atWork = gaitAtWork || gait;
    for (const button of this.gaits) {
      button.setAttribute("aria-pressed", button.value === atWork);
      button.classList.toggle("chosen", button.value === gait);
    }
    setText(byId("stand-in"), atWork === gait ? "" : `${atWork} walks in place of ${gait}`.replaceAll("_", " "));
    const [asked, most] = [byId("speed").value * this.robot.topSpeed, Number(topSpeed) || Infinity];
    setText(byId("speed-value"), `${Math.min(asked, most).toFixed(2)} m/s${most < asked ? " (gait's limit)" : ""}`);
  }
}
