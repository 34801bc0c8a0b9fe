// The plots against time. Each redraws from the full arrays when the span changes.

const MARGIN = { l: 46, r: 8, t: 6, b: 22 };
const FONT = { family: "system-ui, sans-serif", size: 11, color: "#475569" };
const AXIS = { gridcolor: "#eef2f6", zerolinecolor: "#e2e8f0", ticks: "outside", ticklen: 4, tickcolor: "#fff" };
const CONFIG = { displayModeBar: false, responsive: true, doubleClick: false, showTips: false };
// A finger that is dragged over a plot must scroll the page.
const DRAG = matchMedia("(pointer: coarse)").matches ? false : "zoom";
const THINNEST_BAR = 2; // pixels
const BARS = {
  out: { name: "leg out", colour: "#fde68a", width: 20 },
  stance: { name: "planned stance", colour: "#d5dde8", width: 16 },
  contact: { name: "contact", colour: "#475569", width: 8 },
  slip: { name: "slip", colour: "#dc2626", width: 16 },
};

function element(tag, parent, className = "", text = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent: text }));
}

// Plotly's own legend cuts off what does not fit in a narrow plot; this one wraps.
function legendEntry(tag, legend, name, { color, width, dash = "solid", dots = false }) {
  const entry = element(tag, legend);
  const stroke = `${Math.min(Math.ceil(width), 10)}px ${dash === "solid" ? "solid" : "dotted"} ${color}`;
  Object.assign(element("i", entry).style, { borderTop: stroke }, dots && { width: `${width}px`, borderRadius: "50%" });
  entry.append(name);
  return entry;
}

function lineLook(style, colour) {
  if (style in BARS) return { color: BARS[style].colour, width: BARS[style].width };
  if (style === "true") return { color: `${colour}55`, width: 4 };
  if (style === "dots") return { color: colour, width: 5, dots: true };
  return { color: colour, width: 1.3, dash: style === "goal" ? "3px,3px" : "solid", shape: style === "held" ? "hv" : "linear" };
}

function legendName(trace) {
  return BARS[trace.style]?.name ?? (trace.group || trace.name);
}

function lineOf(trace, part, unit) {
  const { dots, ...line } = lineLook(trace.style, trace.colour);
  return {
    ...part,
    mode: dots || part.x.length < 2 ? "markers" : "lines",
    meta: asText(trace.name),
    line,
    marker: { color: trace.colour, size: 4 },
    hovertemplate: `%{meta}: %{y:.4~g} ${unit}<br>%{x:.2f} s<extra></extra>`,
  };
}

// One leg's row of the gait diagram: a stroke for each stretch in which the flag was set.
function barOf(trace, { x, y }, [start, end], pixels) {
  const look = BARS[trace.style];
  const shortest = ((end - start) * THINNEST_BAR) / pixels;
  const strokes = [];
  for (let i = 0; i < x.length; i++) {
    if (!(y[i] > 0.5)) continue;
    const from = x[i];
    while (i < x.length - 1 && y[i] > 0.5) i++;
    strokes.push(from < end ? Math.min(from, end - shortest) : from, Math.max(x[i], from + shortest), null);
  }
  const row = report.legs.indexOf(trace.name);
  return {
    x: strokes.length ? strokes : [null],
    y: strokes.length ? strokes.map(() => row) : [row],
    mode: "lines",
    line: { ...lineLook(trace.style), simplify: false },
    hovertemplate: `${report.legs[row]} ${look.name}<br>%{x:.2f} s<extra></extra>`,
  };
}

class TimePlot {
  constructor(spec, parent, actions) {
    this.spec = spec;
    this.actions = actions;
    this.card = element("section", parent, "card plot");
    const heading = element("h3", this.card, "", spec.title);
    element("small", heading, "", [spec.unit, spec.basis].filter(Boolean).join(" · "));
    const choices = new Set(spec.traces.map((trace) => trace.choice).filter(Boolean));
    if (choices.size) {
      this.menu = element("select", heading);
      this.menu.ariaLabel = "Leg";
      for (const choice of choices) element("option", this.menu, "", choice);
      this.menu.onchange = () => this.choose(this.menu.value);
    }
    this.legend = element("div", this.card, "legend");
    this.hidden = new Set();
    this.drawLegend();
    const frame = element("div", this.card, "frame");
    this.chart = element("div", frame, "chart");
    this.cursor = element("i", frame, "cursor");
  }

  choose(leg) {
    this.menu.value = leg;
    this.drawLegend();
    if (this.span) this.draw(this.span);
  }

  offers(leg) {
    return this.spec.traces.some((trace) => trace.choice === leg);
  }

  chosen() {
    return this.spec.traces.filter((trace) => !this.menu || trace.choice === this.menu.value);
  }

  drawLegend() {
    this.legend.replaceChildren();
    const firsts = new Map();
    for (const trace of this.chosen()) if (!firsts.has(legendName(trace))) firsts.set(legendName(trace), trace);
    for (const [name, { style, colour }] of firsts) {
      const button = legendEntry("button", this.legend, name, lineLook(style, colour));
      button.ariaPressed = !this.hidden.has(name);
      button.onclick = () => {
        if (!this.hidden.delete(name)) this.hidden.add(name);
        button.ariaPressed = !this.hidden.has(name);
        this.draw(this.span);
      };
    }
  }

  draw(span) {
    const isNew = !this.span;
    this.span = span;
    const pixels = this.chart.clientWidth ? this.width() : 800;
    const traces = this.chosen().map((trace) => {
      const part = visiblePart(trace, span, pixels);
      const drawn = trace.style in BARS ? barOf(trace, part, span, pixels) : lineOf(trace, part, this.spec.unit);
      return { ...drawn, visible: !this.hidden.has(legendName(trace)) };
    });
    Plotly.react(this.chart, traces, this.layout(span), CONFIG);
    if (isNew) this.listen();
  }

  layout(span) {
    const rows = { tickvals: [...report.legs.keys()], ticktext: report.legs, range: [5.6, -0.6], zeroline: false };
    const isDiagram = this.spec.traces[0].style in BARS;
    return {
      margin: { ...MARGIN, autoexpand: false },
      font: FONT,
      hovermode: "closest",
      hoverdistance: -1,
      showlegend: false,
      dragmode: DRAG,
      xaxis: { ...AXIS, range: [...span], ticksuffix: " s", zeroline: false, exponentformat: "none" },
      yaxis: { ...AXIS, fixedrange: true, rangemode: this.spec.unit === "ms" ? "tozero" : "normal", ...(isDiagram ? rows : {}) },
      shapes: this.limitLines(),
      annotations: this.limitLabels(),
    };
  }

  limitLines() {
    return this.spec.limits.map(([y]) => ({
      type: "line", xref: "paper", x0: 0, x1: 1, y0: y, y1: y,
      line: { color: "#dc2626", width: 1, dash: "dot" },
    }));
  }

  // At opposite ends, since two limits may lie closer together than a line of text is high.
  limitLabels() {
    return this.spec.limits.map(([y, text], i) => ({
      text, y, x: i % 2, xref: "paper", xanchor: i % 2 ? "right" : "left", showarrow: false,
      font: { color: "#b91c1c", size: 11 }, bgcolor: "#ffffffd9", borderpad: 0,
    }));
  }

  listen() {
    this.chart.on("plotly_relayout", (change) => {
      if ("xaxis.range[0]" in change || "xaxis.range[1]" in change) this.actions.zoom([...this.chart.layout.xaxis.range]);
    });
    this.chart.on("plotly_doubleclick", this.actions.showWhole);
    this.chart.on("plotly_click", ({ event }) => {
      const left = this.chart.getBoundingClientRect().left + MARGIN.l;
      const [start, end] = this.span;
      this.actions.seek(start + ((event.clientX - left) / this.width()) * (end - start));
    });
  }

  width() {
    return this.chart.clientWidth - MARGIN.l - MARGIN.r;
  }

  mark(time, [start, end]) {
    this.cursor.style.left = `${MARGIN.l + ((time - start) / (end - start)) * this.width()}px`;
  }
}
