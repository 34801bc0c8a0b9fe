// The robot in 3D. It is painted back to front on a plain canvas, so it needs no WebGL.
//
// `new SceneView(canvas, shape).draw(frame)` paints one moment; `shape` is `Figure.shape()`.
// A frame has, in metres and radians:
//   pose    x, y, z, roll, pitch and yaw of base_link in the world
//   legs    for each leg, its points from mount to tip in base_link: `Figure.legs()`
//   feet    for each leg, 0 in the air, 1 in contact or 2 slipping
//   out     optional: for each leg, whether it is out of use. Such a leg is grey and bears nothing
//   ground  optional: tiles, as `groundOf` gives them
//   ends    optional: voids and obstacles, likewise
"use strict";

const FOOT_COLOURS = ["#ffffff", "#16a34a", "#dc2626"]; // in the air, in contact, slipping
const OUT_COLOUR = "#b6bec9";
const GROUND_IN_VIEW = 2.2; // times the robot's size
const EDGE = 0.015; // m of drop that is marked by a line, since its face may be turned away
const FELT_CELL = 0.04; // m
const FELT_REACH = 0.045; // m around a foothold that is drawn at its height
const ORIGIN = 0.42; // of the canvas's height, from its top to the body
const [FELT_HUE, SEEN_HUE] = [38, 205];
const END_RADIUS = 0.025; // m
// The kinds of place on the robot's map, by their numbers in the topic `ground`.
const [FOOTHOLD, VOID, OBSTACLE] = [0, 1, 2];
const ENDS = [
  { kind: VOID, name: "no ground", colour: "#0f172a", edge: "#eab308" },
  { kind: OBSTACLE, name: "obstacle", colour: "#dc2626", edge: "#7f1d1d" },
];

function turn(a, b, angle) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [cos * a - sin * b, sin * a + cos * b];
}

function toWorld(pose, [x, y, z]) {
  [y, z] = turn(y, z, pose[3]);
  [z, x] = turn(z, x, pose[4]);
  [x, y] = turn(x, y, pose[5]);
  return [x + pose[0], y + pose[1], z + pose[2]];
}

// The arrow on the body, in base_link, from a frame's `legs`. A triangle would point three ways.
function dartOf(legs) {
  const nose = 0.6 * Math.max(...legs.map(([[x]]) => x));
  return [[1, 0], [-0.5, 0.45], [-0.15, 0], [-0.5, -0.45]].map(([x, y]) => [x * nose, y * nose, legs[0][0][2]]);
}

// The `ground` and `ends` of a frame, from the places of the robot's map: x, y, z and kind, oldest first.
// A robot that sees also has the ground's `heights` and its `seenEnds`, in the same form.
function groundOf(places, heights = [], seenEnds = []) {
  const footholds = places.filter((place) => place[3] === FOOTHOLD);
  const ends = places.filter((place) => place[3] !== FOOTHOLD).map(([x, y, z, kind]) => {
    const away = (place) => Math.hypot(place[0] - x, place[1] - y);
    const level = footholds.reduce((best, place) => (away(place) < away(best) ? place : best), footholds[0])?.[2] ?? z;
    return { x, y, z, kind, level };
  });
  const seen = seenEnds.map(([x, y, z, kind]) => ({ x, y, z, kind, level: z }));
  return { ground: tilesOf(footholds, heights), ends: [...seen, ...ends] };
}

// The ground where feet have stood or it was seen, and nowhere else. A tile has the corners of its `top`,
// counter-clockwise from that of least x and y, and in `drops` how far down the side after each is drawn.
function tilesOf(footholds, heights) {
  const cells = new Map();
  for (const [x, y, z] of heights) {
    const [i, j] = [x, y].map((value) => Math.floor(value / FELT_CELL));
    cells.set(`${i} ${j}`, { i, j, z, hue: SEEN_HUE });
  }
  // A cell takes the height of its nearest foothold. Odometry drifts, so a newer one wins a near tie.
  for (const [x, y, z] of footholds) {
    const [i0, j0] = [x, y].map((value) => Math.floor(value / FELT_CELL));
    for (const i of [i0 - 1, i0, i0 + 1]) {
      for (const j of [j0 - 1, j0, j0 + 1]) {
        const away = Math.hypot((i + 0.5) * FELT_CELL - x, (j + 0.5) * FELT_CELL - y);
        const key = `${i} ${j}`;
        if (away < Math.min(FELT_REACH, (cells.get(key)?.away ?? Infinity) + FELT_CELL / 2)) cells.set(key, { i, j, z, away, hue: FELT_HUE });
      }
    }
  }
  return [...cells.values()].map(({ i, j, z, hue }) => ({
    hue,
    top: [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]].map(([x, y]) => [x * FELT_CELL, y * FELT_CELL, z]),
    drops: [[i, j - 1], [i + 1, j], [i, j + 1], [i - 1, j]].map(([x, y]) => z - (cells.get(`${x} ${y}`)?.z ?? z - 0.006)),
  }));
}

// Views that are given one `camera` turn and zoom together.
class SceneCamera {
  constructor() {
    Object.assign(this, { azimuth: 0.55, elevation: 0.42, zoom: 1, views: new Set() });
  }

  move(across, up, closer) {
    this.azimuth -= across;
    this.elevation = Math.min(Math.max(this.elevation + up, 0), Math.PI / 2);
    this.zoom = Math.min(Math.max(this.zoom * Math.exp(closer), 0.3), 3);
    for (const view of this.views) if (view.frame && view.canvas.clientWidth) view.draw(view.frame);
  }
}

class SceneView {
  constructor(canvas, shape, camera = new SceneCamera()) {
    Object.assign(this, { canvas, shape, camera, pen: canvas.getContext("2d") });
    camera.views.add(this);
    let held = null;
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      held = event;
    };
    canvas.onlostpointercapture = () => (held = null);
    canvas.onpointermove = (event) => {
      if (event.pointerId !== held?.pointerId) return;
      camera.move((event.clientX - held.clientX) / 120, (event.clientY - held.clientY) / 120, 0);
      held = event;
    };
    canvas.onwheel = (event) => {
      event.preventDefault();
      camera.move(0, 0, -event.deltaY / 600);
    };
  }

  draw(frame) {
    const { pose, feet, out = [], ground = [], ends = [] } = frame;
    Object.assign(this, { frame, pose });
    const legs = frame.legs.map((leg) => leg.map((point) => toWorld(pose, point)));
    const standing = this.shape.ring.filter((leg) => feet[leg] && !out[leg]).map((leg) => legs[leg].at(-1));
    this.begin();
    this.drawGround(ground);
    this.drawEnds(ends);
    this.drawSupport(standing);
    const parts = [...this.legParts(legs, feet, out), ...this.bodyParts(frame.legs)];
    for (const [, paint] of parts.sort((a, b) => b[0] - a[0])) paint();
  }

  begin() {
    const { canvas, pen, shape } = this;
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    pen.translate(canvas.width / 2, canvas.height * ORIGIN);
    pen.lineCap = pen.lineJoin = "round";
    this.distance = 6 * shape.size;
    this.scale = (this.camera.zoom * Math.min(0.38 * canvas.width, 0.56 * canvas.height)) / shape.size;
  }

  // To the canvas: x, y, depth, and pixels a metre there.
  project([x, y, z]) {
    const [right, ahead] = turn(x - this.pose[0], y - this.pose[1], -this.camera.azimuth);
    const [depth, up] = turn(ahead, z - this.pose[2], this.camera.elevation);
    const scale = (this.scale * this.distance) / Math.max(this.distance + depth, this.distance / 10);
    return [right * scale, -up * scale, depth, scale];
  }

  depth(points) {
    return points.reduce((sum, point) => sum + this.project(point)[2], 0) / points.length;
  }

  // Higher ground is lighter. Tiles fade with their distance from the robot.
  drawGround(tiles) {
    const reach = GROUND_IN_VIEW * this.shape.size;
    const placed = tiles.map((tile) => {
      const [x, y, z] = [0, 1, 2].map((axis) => (tile.top[0][axis] + tile.top[2][axis]) / 2);
      const away = Math.hypot(x - this.pose[0], y - this.pose[1]) / reach;
      return { ...tile, z, away, depth: this.project([x, y, this.pose[2]])[2] };
    });
    const shown = placed.filter(({ away }) => away < 1).sort((a, b) => b.depth - a.depth);
    const usual = shown.reduce((sum, { z }) => sum + z, 0) / shown.length;
    for (const { top, drops, z, away, hue = FELT_HUE } of shown) {
      const light = 80 + 12 * Math.tanh((z - usual) / (0.2 * this.shape.size));
      this.pen.globalAlpha = Math.min(4 * (1 - away), 1);
      top.forEach((corner, side) => {
        const edge = [top[(side + 1) % 4], corner];
        const face = [...edge, ...[...edge].reverse().map(([x, y, z]) => [x, y, z - drops[side]])];
        if (drops[side] > 1e-3 && this.faces(face)) this.polygon(face, `hsl(${hue} 24% ${light - 20 - 6 * (side % 2)}%)`, "#0000");
      });
      this.polygon(top, `hsl(${hue} 36% ${light}%)`, `hsl(${hue} 28% ${light - 7}%)`);
      top.forEach((corner, side) => drops[side] > EDGE && this.line([corner, top[(side + 1) % 4]], "#7c6544", 0.003));
    }
    this.pen.globalAlpha = 1;
  }

  // A void is a hole at the level of the ground beside it, and an obstacle a post as high as was tried.
  drawEnds(ends) {
    const away = ({ x, y }) => Math.hypot(x - this.pose[0], y - this.pose[1]);
    const near = ends.filter((end) => away(end) < GROUND_IN_VIEW * this.shape.size).sort((a, b) => away(b) - away(a));
    for (const { kind, name, colour, edge } of ENDS) {
      const own = near.filter((end) => end.kind === kind);
      for (const { x, y, z, level } of own) {
        const rim = Array.from({ length: 16 }, (_, i) => turn(END_RADIUS, 0, (i * Math.PI) / 8));
        if (kind === VOID) this.polygon(rim.map(([dx, dy]) => [x + dx, y + dy, level]), colour, edge);
        else this.line([[x, y, level], [x, y, Math.max(z, level + END_RADIUS)]], colour, END_RADIUS);
      }
      if (own.length) this.label([own[0].x, own[0].y, own[0].level - END_RADIUS / 2], name, colour);
    }
  }

  // Whether the corners run counter-clockwise as they are seen.
  faces(corners) {
    const [a, b, c] = corners.map((corner) => this.project(corner));
    return (b[0] - a[0]) * (c[1] - b[1]) < (b[1] - a[1]) * (c[0] - b[0]);
  }

  // The support polygon, with a plumb line from the body.
  drawSupport(standing) {
    if (!standing.length) return;
    const below = [this.pose[0], this.pose[1], standing.reduce((sum, foot) => sum + foot[2], 0) / standing.length];
    this.polygon(standing, "#16a34a22", "#16a34a99");
    this.line([[...this.pose].slice(0, 3), below], "#0f172a55", 0.002);
    this.dot(below, 0.005, "#0f172a");
  }

  *legParts(legs, feet, out) {
    const { names, colours, footRadius } = this.shape;
    for (const [leg, points] of legs.entries()) {
      const [colour, joint] = out[leg] ? [OUT_COLOUR, OUT_COLOUR] : [colours[leg], "#334155"];
      for (let i = 1; i < points.length; i++) {
        const link = [points[i - 1], points[i]];
        const isLast = i === points.length - 1;
        yield [this.depth(link), () => {
          this.line(link, colour, footRadius * (isLast ? 1.0 : 1.4));
          this.dot(link[0], footRadius * 0.85, joint);
          if (!isLast) return this.dot(link[1], footRadius * 0.85, joint);
          this.dot(link[1], footRadius, out[leg] ? OUT_COLOUR : FOOT_COLOURS[Number(feet[leg])], joint);
          this.label(link[1], out[leg] ? `${names[leg]} out` : names[leg], out[leg] ? "#64748b" : colour);
        }];
      }
    }
  }

  // The torso is the slab between the legs' mounts, with an arrow to the front.
  *bodyParts(local) {
    const { ring, thickness } = this.shape;
    const outline = ring.map((leg) => local[leg][0]);
    const face = (points, side) => points.map(([x, y, z]) => toWorld(this.pose, [x, y, z + (side * thickness) / 2]));
    const [top, bottom] = [face(outline, 1), face(outline, -1)];
    const arrow = face(dartOf(local), 1);
    const faces = top.map((point, i) => [point, top[(i + 1) % 6], bottom[(i + 1) % 6], bottom[i]]);
    yield [this.depth(top), () => {
      for (const points of [...faces, top, bottom].sort((a, b) => this.depth(b) - this.depth(a))) {
        this.polygon(points, points === top ? "#cbd5e1cc" : "#94a3b899", "#64748b");
        if (points === top) this.polygon(arrow, "#334155", "#334155");
      }
    }];
  }

  trace(points) {
    this.pen.beginPath();
    for (const point of points) this.pen.lineTo(...this.project(point).slice(0, 2));
  }

  line(points, colour, width) {
    this.trace(points);
    Object.assign(this.pen, { strokeStyle: colour, lineWidth: width * this.project(points[0])[3] });
    this.pen.stroke();
  }

  polygon(points, fill, edge) {
    this.trace(points);
    this.pen.closePath();
    this.finish(fill, edge);
  }

  dot(point, radius, fill, edge = "#0000") {
    const [x, y, , scale] = this.project(point);
    this.pen.beginPath();
    this.pen.arc(x, y, radius * scale, 0, 2 * Math.PI);
    this.finish(fill, edge);
  }

  finish(fillStyle, strokeStyle) {
    Object.assign(this.pen, { fillStyle, strokeStyle, lineWidth: devicePixelRatio });
    this.pen.fill();
    this.pen.stroke();
  }

  label(point, text, colour) {
    const [x, y] = this.project(point);
    Object.assign(this.pen, { fillStyle: colour, textAlign: "center", font: `${11 * devicePixelRatio}px system-ui` });
    const { width, height } = this.canvas;
    const [half, line] = [this.pen.measureText(text).width / 2 + 2, 11 * devicePixelRatio];
    const [left, right, top, bottom] = [-width / 2, width / 2, -ORIGIN * height, (1 - ORIGIN) * height];
    if (x < left || x > right || y < top || y > bottom) return; // what it names is out of sight
    this.pen.fillText(text, Math.min(Math.max(x, left + half), right - half), Math.min(y + 20 * devicePixelRatio, bottom - line / 3));
  }
}
