// Joins the link, the controls and the gauges. The emergency stop needs only the link.

const OFFLINE =
  "No connection. This page can neither drive the robot nor stop it. If hexapod has ended" +
  " and the robot is still up, cut the power. If it has been started again, open its new address.";

let controls, gauges;

const link = new Link({
  onRobot(robot) {
    gauges ??= new Gauges(robot);
    controls ??= new Controls(link, robot);
  },
  onFrame(frame) {
    byId("offline").hidden = true;
    controls.show(frame);
    gauges.show(frame);
  },
  onLost(reason) {
    controls?.inputs.release();
    gauges?.blank();
    showMode("offline", reason || (byId("offline").hidden ? "" : byId("reason").textContent));
    Object.assign(byId("offline"), { textContent: OFFLINE, hidden: false });
    document.body.classList.add("locked");
  },
});

function emergencyStop() {
  link.stop();
  controls?.inputs.release();
  if (!link.live) showNotice("The stop will be sent when the connection is back. Switch the servos off if it cannot wait.");
}

// At the touch, not at the release.
byId("estop").onpointerdown = emergencyStop;
byId("estop").onclick = ({ detail }) => detail === 0 && emergencyStop();
addEventListener("keydown", ({ key, repeat }) => key === " " && !repeat && emergencyStop());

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
