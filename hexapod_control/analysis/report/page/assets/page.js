// One span and one moment, shared by every plot, the path, the 3D view and the slider.

const AROUND_FINDING = 3; // s to either side
const TICK = 0.033; // s

const byId = (id) => document.getElementById(id);
const slider = byId("slider");
const view = { name: null, bags: [], plots: [], span: [0, 1], time: 0, playing: false };
const actions = { zoom, seek, showWhole: () => zoom(wholeSpan()) };
const path = new PathPlot(actions);
const scene = new RobotCards();
const onScreen = new Set();

// Only what is on or near the screen is redrawn, which keeps zooming quick in a long run.
const watcher = new IntersectionObserver((entries) => {
  for (const { target, isIntersecting } of entries) onScreen[isIntersecting ? "add" : "delete"](target);
  drawPlots();
}, { rootMargin: "400px" });

function drawPlots(all = false) {
  for (const plot of view.plots) {
    if ((all || onScreen.has(plot.card)) && plot.span !== view.span) plot.draw(view.span);
  }
}

function wholeSpan() {
  return [Math.min(...view.bags.map((bag) => bag.span[0])), Math.max(...view.bags.map((bag) => bag.span[1]))];
}

function show(name) {
  if (name === view.name) return;
  view.name = name;
  view.bags = name === "all" ? report.bags : [report.bags[name]];
  for (const tab of byId("tabs").children) tab.ariaPressed = tab.dataset.view === name;
  watcher.disconnect();
  onScreen.clear();
  for (const plot of view.plots) Plotly.purge(plot.chart);
  byId("plots").replaceChildren();
  const specs = name === "all" ? report.comparison : view.bags[0].plots;
  view.plots = specs.map((spec) => new TimePlot(spec, byId("plots"), actions));
  for (const plot of view.plots) watcher.observe(plot.card);
}

function zoom([start, end]) {
  const [first, last] = wholeSpan();
  view.span = [Math.max(start, first), Math.min(end, last)];
  if (!(view.span[1] - view.span[0] > 1e-3)) view.span = [first, last];
  [slider.min, slider.max] = view.span;
  drawPlots();
  path.draw(view.bags, view.span);
  seek(view.time);
}

function seek(time) {
  view.time = Math.min(Math.max(time, view.span[0]), view.span[1]);
  slider.value = view.time;
  byId("clock").textContent = `${view.time.toFixed(2)} s`;
  for (const plot of view.plots) plot.mark(view.time, view.span);
  path.mark(view.bags[0], view.time);
  scene.draw(view.bags[0], view.time);
}

function play(playing) {
  view.playing = playing;
  byId("play").textContent = playing ? "❚❚" : "▶";
  cancelAnimationFrame(view.frame);
  if (!playing) return;
  if (view.time >= view.span[1]) seek(view.span[0]);
  let before = null;
  view.frame = requestAnimationFrame(function advance(now) {
    seek(view.time + (now - (before ?? now)) / 1000);
    before = now;
    if (view.time < view.span[1]) view.frame = requestAnimationFrame(advance);
    else play(false);
  });
}

slider.oninput = () => seek(Number(slider.value));
slider.onkeydown = (event) => {
  const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (!direction) return;
  event.preventDefault();
  seek(view.time + direction * TICK);
};
byId("play").onclick = () => play(!view.playing);
byId("whole").onclick = actions.showWhole;
byId("closer").onclick = () => {
  const quarter = (view.span[1] - view.span[0]) / 4;
  zoom([view.time - quarter, view.time + quarter]);
};
byId("wider").onclick = () => {
  const [start, end] = view.span;
  zoom([2 * start - end, 2 * end - start]);
};
for (const tab of byId("tabs").children) {
  tab.onclick = () => {
    const wasWhole = String(view.span) === String(wholeSpan());
    show(tab.dataset.view);
    zoom(wasWhole ? wholeSpan() : view.span);
  };
}
for (const button of document.querySelectorAll(".jump")) {
  button.onclick = () => {
    view.time = Number(button.dataset.time);
    show(button.dataset.bag);
    zoom([view.time - AROUND_FINDING, view.time + AROUND_FINDING]);
    const plot = button.dataset.leg && view.plots.find((each) => each.offers(button.dataset.leg));
    if (plot) plot.choose(button.dataset.leg);
    (plot?.card ?? document.querySelector("main")).scrollIntoView({ behavior: "smooth" });
    slider.focus({ preventScroll: true });
  };
}
// The bar wraps on a phone, and whatever is scrolled to must clear it.
const bar = document.querySelector("nav");
new ResizeObserver(() => document.documentElement.style.setProperty("--bar", `${bar.offsetHeight + 8}px`)).observe(bar);
let width = innerWidth;
addEventListener("resize", () => {
  if (innerWidth === width) return seek(view.time); // a phone's address bar has come or gone
  width = innerWidth;
  zoom(view.span);
});
addEventListener("beforeprint", () => drawPlots(true));

report.bags.forEach(unpackPath);
report.bags.forEach(unpackScene);
view.time = Number(document.querySelector('.jump[data-bag="0"]:is(.story *, .findings *)')?.dataset.time ?? 0);
show(report.bags.length > 1 ? "all" : "0");
zoom(wholeSpan());
