// The path and the map of the ground from above, for the span that the plots show.

const MOST_DOTS = 1200;

function unpackPath(bag) {
  if (!bag.path) return;
  const body = rowsOf(exact(bag.path.body), 4);
  const truth = rowsOf(exact(bag.path.truth), 4);
  const footholds = rowsOf(exact(bag.path.footholds), 5);
  const map = rowsOf(exact(bag.path.map), 6); // time, x, y, z, kind, until
  bag.path = { body, truth, footholds, map, times: body.map((row) => row[0]) };
}

function within(rows, [start, end]) {
  const inside = rows.filter((row) => row[0] >= start && row[0] <= end);
  const every = Math.ceil(inside.length / MOST_DOTS);
  return inside.filter((_, i) => i % every === 0 || i === inside.length - 1);
}

class PathPlot {
  constructor(actions) {
    this.chart = document.getElementById("path");
    this.cursor = document.getElementById("path-cursor");
    this.actions = actions;
  }

  draw(bags, span) {
    const shown = bags.filter((bag) => bag.path);
    document.getElementById("path-card").hidden = !shown.length;
    if (!shown.length) return;
    const alone = bags.length === 1;
    const traces = shown.map((bag) => ({
      ...this.points(within(bag.path.body, span), 1, alone ? "body" : bag.name),
      mode: "lines",
      line: { color: alone ? "#1e293b" : bag.colour, width: 1.6 },
    }));
    if (alone && shown[0].path.truth.length) {
      traces.push({ ...this.points(within(shown[0].path.truth, span), 1, "body true"), mode: "lines", line: lineLook("true", "#1e293b") });
    }
    const ends = ENDS.map((end) => ({ ...end, rows: alone ? within(shown[0].path.map.filter((row) => row[4] === end.kind), span) : [] }));
    this.drawLegend(alone ? traces : [], ends.filter(({ rows }) => rows.length));
    const footholds = alone ? within(shown[0].path.footholds, span) : [];
    report.legs.forEach((leg, index) => traces.push({
      ...this.points(footholds.filter((row) => row[1] === index), 2, leg),
      mode: "markers",
      marker: { color: report.legColours[index], size: 5 },
    }));
    for (const { rows, name, colour, edge } of ends) {
      traces.push({ ...this.points(rows, 1, name), mode: "markers", marker: { color: colour, symbol: "square", size: 10, line: { color: edge, width: 2 } } });
    }
    const layout = {
      margin: { ...MARGIN, autoexpand: false },
      font: FONT,
      showlegend: false,
      dragmode: DRAG,
      hovermode: "closest",
      xaxis: { ...AXIS },
      yaxis: { ...AXIS, scaleanchor: "x" },
    };
    const isNew = !this.chart.data;
    Plotly.react(this.chart, traces, layout, { ...CONFIG, doubleClick: "autosize" });
    if (isNew) {
      this.chart.on("plotly_click", ({ points }) => this.actions.seek(points[0].customdata));
      this.chart.on("plotly_afterplot", () => this.place());
    }
  }

  drawLegend(lines, ends) {
    const legend = document.getElementById("path-legend");
    legend.replaceChildren();
    for (const { meta, line } of lines) legendEntry("span", legend, meta, line);
    if (lines.length) report.legs.forEach((leg, i) => legendEntry("span", legend, leg, { color: report.legColours[i], width: 5, dots: true }));
    for (const { name, colour } of ends) legendEntry("span", legend, name, { color: colour, width: 10 });
  }

  points(rows, x, name) {
    return {
      x: rows.map((row) => row[x]),
      y: rows.map((row) => row[x + 1]),
      customdata: rows.map((row) => row[0]),
      meta: asText(name),
      hovertemplate: "%{meta} at %{customdata:.2f} s<br>%{x:.3f}, %{y:.3f} m<extra></extra>",
    };
  }

  mark(bag, time) {
    this.row = bag.path?.body[indexAt(bag.path.times, time)];
    this.place();
  }

  place() {
    const { xaxis, yaxis, margin } = this.chart.layout ?? {};
    this.cursor.hidden = true;
    if (!this.row || !xaxis?.range) return;
    const share = (value, [low, high]) => (value - low) / (high - low);
    const [across, up] = [share(this.row[1], xaxis.range), share(this.row[2], yaxis.range)];
    this.cursor.hidden = !(across >= 0 && across <= 1 && up >= 0 && up <= 1);
    this.cursor.style.left = `${margin.l + across * (this.chart.clientWidth - margin.l - margin.r)}px`;
    this.cursor.style.top = `${margin.t + (1 - up) * (this.chart.clientHeight - margin.t - margin.b)}px`;
  }
}
