// A simulator's terrain near the robot, cut into the tiles that the scene draws.

const TERRAIN_CELL = 0.25; // times the robot's size
const LONGEST_JOIN = 4; // cells of a relief; a longer tile would be painted out of turn

// Lines across one axis: a regular grid, and every edge of a slab.
function cuts(slabs, axis, middle, size) {
  const [reach, cell] = [GROUND_IN_VIEW * size, 0.05 * Math.ceil((TERRAIN_CELL * size) / 0.05)];
  const edges = slabs.flatMap((slab) => slab[axis]).filter((edge) => Math.abs(edge - middle) < reach);
  const [first, count] = [Math.floor((middle - reach) / cell), Math.ceil((2 * reach) / cell) + 2];
  const grid = Array.from({ length: count }, (_, i) => (first + i) * cell);
  const clear = grid.filter((line) => edges.every((edge) => Math.abs(edge - line) > cell / 2));
  return [...new Set([...edges, ...clear].map((line) => Math.round(line * 1e4) / 1e4))].sort((a, b) => a - b);
}

// A tile for each cell of a relief. Bare floor is joined along each row, since it is most of them.
function reliefTiles({ x, y, heights }) {
  const [rows, columns] = [heights.length - 1, heights[0].length - 1];
  const corner = ([i, j]) => [x[0] + ((x[1] - x[0]) * i) / rows, y[0] + ((y[1] - y[0]) * j) / columns, heights[i][j]];
  const isLevel = (i, j) => [heights[i + 1][j], heights[i][j + 1], heights[i + 1][j + 1]].every((z) => z === heights[i][j]);
  const tiles = [];
  for (let i = 0; i < rows; i++) {
    for (let j = 0, end = 1; j < columns; j = end++) {
      while (end < columns && end - j < LONGEST_JOIN && isLevel(i, j) && isLevel(i, end)) end++;
      tiles.push([[i, j], [i + 1, j], [i + 1, end], [i, end]].map(corner));
    }
  }
  return tiles;
}

// `pose` is the robot's and `origin` the simulator's world's, both in odom. `board` is the roll and
// pitch of slabs that tilt; these hang in the air, so they are drawn without the floor.
function terrainTiles({ slabs, floor, relief }, origin, pose, size, board) {
  const [x, y] = turn(pose[0] - origin[0], pose[1] - origin[1], -origin[5]);
  const outlines = relief ? [...slabs, relief] : slabs;
  const [xs, ys] = [cuts(outlines, "x", x, size), cuts(outlines, "y", y, size)];
  const covers = (area, i, j) => {
    const [x, y] = [(xs[i] + xs[i + 1]) / 2, (ys[j] + ys[j + 1]) / 2];
    return area.x[0] < x && x < area.x[1] && area.y[0] < y && y < area.y[1];
  };
  const height = (slab, x) => (slab ? slab.top + (x - slab.x[0]) * Math.tan(slab.incline) : floor);
  const highest = xs.slice(1).map((_, i) => ys.slice(1).map((_, j) => {
    const [x, over] = [(xs[i] + xs[i + 1]) / 2, slabs.filter((slab) => covers(slab, i, j))];
    return over.reduce((best, slab) => (height(slab, x) > height(best, x) ? slab : best), null);
  }));
  const place = (point) => toWorld(origin, board ? toWorld([0, 0, 0, ...board, 0], point) : point);
  const sideless = (corners) => ({ top: corners.map(place), drops: [0, 0, 0, 0] });
  const level = highest.flatMap((row, i) => row.flatMap((slab, j) => {
    if (!slab && (board || (relief && covers(relief, i, j)))) return [];
    const corners = [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]].map(([a, b]) => [xs[a], ys[b], height(slab, xs[a])]);
    const drops = [[i, j - 1], [i + 1, j], [i, j + 1], [i - 1, j]].map(([a, b], side) => {
      const [next, [x, , z]] = [highest[a]?.[b], corners[side]];
      return next === undefined ? 0 : Math.min(z - height(next, x), slab?.thickness ?? 0);
    });
    // The floor shows under a slab that is clear of it, as a table's top is.
    const isClear = (other) => !covers(other, i, j) || height(other, xs[i]) - other.thickness > floor + EDGE;
    const under = slab && !board && slabs.every(isClear) ? [sideless(corners.map(([x, y]) => [x, y, floor]))] : [];
    return [...under, { top: corners.map(place), drops }];
  }));
  return relief ? [...level, ...reliefTiles(relief).map(sideless)] : level;
}
