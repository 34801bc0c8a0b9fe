// What all of the page is built with.

const byId = (id) => document.getElementById(id);
const clamp = (value, low = -1, high = 1) => Math.min(Math.max(value, low), high);
const degrees = (angle) => `${Math.round((angle * 180) / Math.PI)}°`;

// Text from the robot only ever becomes a text node.
function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

// A browser makes no click of a second finger, and the first is often on a stick.
function onPress(button, act) {
  let finger = null;
  button.onpointerdown = (event) => (finger = event.button === 0 ? event.pointerId : null);
  button.onpointerleave = button.onpointercancel = () => (finger = null);
  button.onpointerup = (event) => {
    if (event.pointerId === finger && button.contains(document.elementFromPoint(event.clientX, event.clientY))) act(event);
    finger = null;
  };
  button.onclick = ({ detail }) => detail === 0 && act(); // Enter, or a screen reader
}

// A gait that was named as module:Class is shown by its class.
function choiceButton(name, act) {
  const button = make("button", { value: name, title: name }, name.split(":").at(-1).replaceAll("_", " "));
  onPress(button, act);
  return button;
}

// What outlasts a reload, but not a new start of hexapod, which may be another robot's.
const memory = {
  read() {
    try {
      return JSON.parse(sessionStorage.getItem(location.search)) ?? {};
    } catch {
      return {}; // the browser is set to store nothing
    }
  },
  keep(values) {
    try {
      sessionStorage.setItem(location.search, JSON.stringify({ ...this.read(), ...values }));
    } catch {}
  },
};
