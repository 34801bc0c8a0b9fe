// Fingers and keys. Each counts only while it is held.

const DEAD_ZONE = 0.12; // of a stick's travel
const TRAVEL = 0.34; // of a stick's width, to either side
const MOVE_KEYS = {
  w: [1, 0, 0], s: [-1, 0, 0], a: [0, 1, 0], d: [0, -1, 0], q: [0, 0, 1], e: [0, 0, -1],
  arrowup: [1, 0, 0], arrowdown: [-1, 0, 0], arrowleft: [0, 0, 1], arrowright: [0, 0, -1],
};
const DEADMAN_KEY = "f";
const LEFT_THE_PAGE = "this page was hidden or left";

// A part that counts while one finger is on it. `onRelease` is told if the finger was not lifted.
class Grip {
  constructor(element, onPress, onRelease) {
    Object.assign(this, { element, finger: null });
    element.onpointerdown = (event) => {
      if (this.held || event.button !== 0) return;
      element.setPointerCapture(event.pointerId);
      this.take(event.pointerId);
      this.follow(event);
      onPress();
    };
    element.onpointermove = (event) => event.pointerId === this.finger && this.follow(event);
    element.onpointerup = element.onpointercancel = element.onlostpointercapture = (event) => {
      if (event.pointerId !== this.finger) return;
      this.release();
      onRelease(event.type !== "pointerup");
    };
    element.oncontextmenu = (event) => event.preventDefault();
  }

  get held() {
    return this.finger !== null;
  }

  take(finger) {
    this.finger = finger;
    this.element.classList.toggle("held", this.held);
  }

  follow() {}

  release() {
    this.take(null);
  }
}

// `up` and `left` run from -1 to 1.
class Stick extends Grip {
  constructor(element, sidewaysOnly, onPress, onRelease) {
    super(element, onPress, onRelease);
    Object.assign(this, { sidewaysOnly, up: 0, left: 0 });
  }

  follow({ clientX, clientY }) {
    const box = this.element.getBoundingClientRect();
    const left = (box.x + box.width / 2 - clientX) / (TRAVEL * box.width);
    const up = this.sidewaysOnly ? 0 : (box.y + box.height / 2 - clientY) / (TRAVEL * box.width);
    const away = Math.hypot(up, left) || 1e-9;
    const share = clamp((away - DEAD_ZONE) / (1 - DEAD_ZONE), 0) / away;
    Object.assign(this, { up: up * share, left: left * share });
    const pixels = (-TRAVEL * box.width) / Math.max(away, 1);
    this.draw(left * pixels, up * pixels);
  }

  release() {
    super.release();
    Object.assign(this, { up: 0, left: 0 });
    this.draw(0, 0);
  }

  draw(x, y) {
    this.element.firstElementChild.style.transform = `translate(${x}px, ${y}px)`;
  }
}

// The sticks, the deadman and the keys. `onChange` is called when one is let go, with the cause
// if that was not its owner's doing. `onPress` is called for each new press, and `onKey` for other keys.
class Inputs {
  constructor({ onPress, onChange, onKey }) {
    Object.assign(this, { onPress, onChange, onKey, keys: new Map() });
    const onRelease = (cutShort) => onChange(cutShort ? "the touch was interrupted" : "");
    this.walk = new Stick(byId("walk"), false, onPress, onRelease);
    this.turn = new Stick(byId("turn"), true, onPress, onRelease);
    this.deadman = new Grip(byId("go"), onPress, onRelease);
    addEventListener("keydown", (event) => this.press(event));
    addEventListener("keyup", (event) => {
      if (event.key === " ") event.preventDefault(); // or it would press the button that has the focus
      if (event.code === this.deadman.finger) this.deadman.release();
      else if (!this.keys.delete(event.code)) return;
      onChange();
    });
    // After any of these, the release of a key or a finger may never be reported.
    for (const name of ["blur", "pagehide"]) addEventListener(name, () => this.release(LEFT_THE_PAGE));
    addEventListener("orientationchange", () => this.release("the screen was turned"));
    addEventListener("contextmenu", (event) => event.defaultPrevented || this.release("a menu was opened"));
  }

  press(event) {
    const key = event.key.toLowerCase();
    const onSlider = key.startsWith("arrow") && event.target.type === "range";
    if (key !== " " && (event.ctrlKey || event.metaKey || event.altKey)) return this.release("Ctrl, Alt or Cmd was pressed");
    if (key === " " || (MOVE_KEYS[key] && !onSlider)) event.preventDefault();
    if (event.repeat || onSlider) return; // a key that was let go for its owner must be pressed anew
    if (MOVE_KEYS[key]) this.keys.set(event.code, MOVE_KEYS[key]);
    else if (key === DEADMAN_KEY) this.deadman.take(event.code);
    else return this.onKey(key);
    this.onPress();
  }

  get steering() {
    return this.walk.held || this.turn.held || this.keys.size > 0;
  }

  get held() {
    return this.steering || this.deadman.held;
  }

  // Forward, left and counter-clockwise, each from -1 to 1.
  get shares() {
    const moves = [[this.walk.up, this.walk.left, this.turn.left], ...this.keys.values()];
    const [forward, left, turn] = [0, 1, 2].map((axis) => moves.reduce((sum, move) => sum + move[axis], 0));
    const length = Math.max(Math.hypot(forward, left), 1);
    return [forward / length, left / length, turn].map((share) => clamp(share));
  }

  release(cause = "") {
    if (!this.held) return;
    for (const grip of [this.walk, this.turn, this.deadman]) grip.release();
    this.keys.clear();
    this.onChange(cause);
  }
}
