// The robot's own map from above, with the robot in the middle and its front at the top.

const MAP_REACH = { usual: 3.6, least: 1.6, most: 16 }; // from the robot to the nearer edge, in its sizes
const MAP_ZOOM = 1.5;
const GRID = 0.5; // m
const [LEAST_MARK, RIM] = [6, 2]; // pixels of a void's or an obstacle's radius, however far out the map is zoomed
const GOAL_COLOUR = "#2563eb";

class MapView {
  // `onTap` is given x and y in `odom`.
  constructor(canvas, shape, onTap) {
    Object.assign(this, { canvas, shape, pen: canvas.getContext("2d"), reach: MAP_REACH.usual });
    onPress(canvas, (event) => this.frame && event && onTap(this.placeAt(event)));
    onPress(byId("zoom-in"), () => this.zoom(1 / MAP_ZOOM));
    onPress(byId("zoom-out"), () => this.zoom(MAP_ZOOM));
    canvas.onwheel = (event) => {
      event.preventDefault();
      this.zoom(Math.exp(event.deltaY / 600));
    };
  }

  zoom(out) {
    this.reach = clamp(this.reach * out, MAP_REACH.least, MAP_REACH.most);
  }

  placeAt({ clientX, clientY }) {
    const box = this.canvas.getBoundingClientRect();
    const { x, y } = this.toCanvas.inverse().transformPoint({ x: clientX - box.x, y: clientY - box.y });
    return [x, y];
  }

  // A frame of the scene, with the `heading` that is up and any `goal`.
  draw(frame) {
    const { canvas, pen } = this;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    const { pose, heading, goal, ground, ends } = (this.frame = frame);
    this.scale = Math.min(width, height) / 2 / (this.reach * this.shape.size);
    this.toCanvas = new DOMMatrix()
      .translate(width / 2, height / 2)
      .scale(this.scale, -this.scale)
      .rotate(90 - (heading * 180) / Math.PI)
      .translate(-pose[0], -pose[1]);
    Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    pen.setTransform(new DOMMatrix().scale(devicePixelRatio).multiply(this.toCanvas));
    pen.lineCap = pen.lineJoin = "round";
    this.drawGrid(pose, Math.hypot(width, height) / 2 / this.scale);
    this.drawGround(ground, frame);
    this.drawRobot(frame);
    // All the rims first, so that a row of places has one outline.
    const radius = Math.max(1.3 * END_RADIUS, LEAST_MARK / this.scale);
    for (const end of ends) this.drawEnd(end, radius + RIM / this.scale, "edge");
    for (const end of ends) this.drawEnd(end, radius, "colour");
    if (goal) this.drawGoal(goal, pose);
  }

  drawGrid([x, y], reach) {
    const [count, x0, y0] = [Math.ceil(reach / GRID) + 1, ...[x, y].map((at) => Math.round(at / GRID) * GRID)];
    for (let i = -count; i <= count; i++) {
      this.shapeOf([[x0 + i * GRID, y - reach], [x0 + i * GRID, y + reach]], null, "#d9e0e9", 1);
      this.shapeOf([[x - reach, y0 + i * GRID], [x + reach, y0 + i * GRID]], null, "#d9e0e9", 1);
    }
  }

  // As in the scene, higher ground is lighter.
  drawGround(tiles, { pose, legs }) {
    const level = Math.min(...legs.map((leg) => toWorld(pose, leg.at(-1))[2]));
    for (const { top, hue } of tiles) {
      const colour = `hsl(${hue} 40% ${72 + 20 * Math.tanh((top[0][2] - level) / (0.4 * this.shape.size))}%)`;
      this.shapeOf(top, colour, colour, 0.5);
    }
  }

  drawRobot({ pose, legs, out }) {
    const placed = legs.map((leg) => leg.map((point) => toWorld(pose, point)));
    placed.forEach((points, leg) => this.shapeOf(points, null, out[leg] ? OUT_COLOUR : this.shape.colours[leg], 3));
    const { ring } = this.shape;
    this.shapeOf([...ring, ring[0]].map((leg) => placed[leg][0]), "#cbd5e1", "#64748b", 1);
    this.shapeOf(dartOf(legs).map((point) => toWorld(pose, point)), "#334155", "#334155", 1);
  }

  // They differ in shape as well as in colour.
  drawEnd({ x, y, kind }, radius, part) {
    const colour = ENDS.find((end) => end.kind === kind)?.[part] ?? "#0000";
    if (kind === VOID) return this.disc([x, y], radius, colour, colour, 1);
    const corners = [0, 1, 2, 3, 4].map((i) => turn(radius, radius, this.frame.heading + (i * Math.PI) / 2));
    this.shapeOf(corners.map(([dx, dy]) => [x + dx, y + dy]), colour, colour, 1);
  }

  drawGoal(goal, pose) {
    this.pen.setLineDash([6 / this.scale, 6 / this.scale]);
    this.shapeOf([goal, pose], null, GOAL_COLOUR, 2);
    this.pen.setLineDash([]);
    this.disc(goal, 11 / this.scale, "#2563eb22", GOAL_COLOUR, 2);
    this.disc(goal, 3 / this.scale, GOAL_COLOUR, GOAL_COLOUR, 1);
  }

  shapeOf(points, fill, edge, pixels) {
    this.pen.beginPath();
    for (const [x, y] of points) this.pen.lineTo(x, y);
    this.finish(fill, edge, pixels);
  }

  disc([x, y], radius, fill, edge, pixels) {
    this.pen.beginPath();
    this.pen.arc(x, y, radius, 0, 2 * Math.PI);
    this.finish(fill, edge, pixels);
  }

  finish(fillStyle, strokeStyle, pixels) {
    Object.assign(this.pen, { fillStyle, strokeStyle, lineWidth: pixels / this.scale });
    if (fillStyle) this.pen.fill();
    this.pen.stroke();
  }
}
