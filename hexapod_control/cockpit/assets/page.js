// Joins the link, the controls and the gauges. The emergency stop needs only the link.

let controls, gauges;
let hangUp = ""; // the server's last reason for closing the connection

const link = new Link({
  onRobot(robot) {
    controls ??= new Controls(link, robot);
    gauges ??= new Gauges(robot, controls.tasks);
  },
  onFrame(frame) {
    hangUp = "";
    showSituation(frame);
    controls.show(frame);
    gauges.show(frame);
  },
  onLost(reason) {
    hangUp = reason || hangUp;
    controls?.inputs.release("the connection was lost");
    gauges?.blank();
    showNoLink();
  },
});

function showNoLink() {
  showSituation({ ...NO_LINK, cause: NO_LINK.cause + (hangUp && ` (${hangUp})`), owesStop: link.owesStop });
}

function emergencyStop() {
  link.stop();
  controls?.inputs.release();
  if (!link.live) showNoLink();
}

// At the touch, not at the release.
byId("estop").onpointerdown = emergencyStop;
byId("estop").onclick = ({ detail }) => detail === 0 && emergencyStop();
addEventListener("keydown", ({ key, repeat }) => key === " " && !repeat && emergencyStop());

function mapIsOpen() {
  return byId("view").classList.contains("map");
}

function openMap(open) {
  byId("view").classList.toggle("map", open);
  byId("show-map").setAttribute("aria-pressed", open);
  byId("show-scene").setAttribute("aria-pressed", !open);
}

onPress(byId("show-map"), () => openMap(true));
onPress(byId("show-scene"), () => openMap(false));

function openPanel(id) {
  for (const tab of byId("tabs").children) {
    const panel = byId(tab.getAttribute("aria-controls"));
    tab.setAttribute("aria-expanded", panel.classList.toggle("open", panel.id === id));
  }
  document.body.dataset.panel = id;
}

for (const tab of byId("tabs").children) {
  onPress(tab, () => openPanel(tab.getAttribute("aria-expanded") === "true" ? "" : tab.getAttribute("aria-controls")));
}
onPress(byId("alert"), () => {
  openPanel("health-panel");
  byId("health-panel").scrollIntoView({ block: "nearest" });
});
