// The connection to the robot. It mends itself, and says when frames stop coming.

const SILENT_MS = 700; // without a frame, after which the connection counts as lost
const DEAD_MS = 4000; // and after which a new one is tried
const RETRY_MS = 1000;

class Link {
  constructor({ onRobot, onFrame, onLost }) {
    Object.assign(this, { onRobot, onFrame, onLost, live: false, seen: 0, owesStop: false });
    this.connect();
    setInterval(() => this.watch(), SILENT_MS / 7);
  }

  connect() {
    const scheme = location.protocol.replace("http", "ws");
    this.heardAt = performance.now();
    this.socket = new WebSocket(`${scheme}//${location.host}/socket${location.search}`);
    this.socket.onmessage = ({ data }) => this.hear(JSON.parse(data));
    this.socket.onclose = ({ reason }) => this.retry(reason);
  }

  hear(message) {
    this.heardAt = performance.now();
    if (message.robot) return this.onRobot(message.robot);
    Object.assign(this, { live: true, seen: message.clock });
    // The server sends no more than a few frames ahead of what we have seen.
    this.send(this.owesStop ? { request: "estop" } : {});
    this.owesStop = false;
    this.onFrame(message);
  }

  // Nothing is queued for later: an order that is late is a wrong one.
  send(order) {
    if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(JSON.stringify({ seen: this.seen, ...order }));
  }

  // One that the owner gave, which outdates the answer to the last.
  order(order) {
    showNotice(this.live ? "" : "That was not sent, because there is no connection.");
    if (this.live) this.send(order);
  }

  // The exception. It is sent again with the next frame, in case this connection is already dead.
  stop() {
    this.send({ request: "estop" });
    this.owesStop = true;
  }

  watch() {
    const silence = performance.now() - this.heardAt;
    if (this.socket && silence > DEAD_MS) this.retry("");
    else if (this.live && silence > SILENT_MS) this.lose("");
  }

  retry(reason) {
    this.socket.onclose = this.socket.onmessage = null;
    this.socket.close();
    this.socket = null;
    this.lose(reason);
    setTimeout(() => this.connect(), RETRY_MS);
  }

  lose(reason) {
    this.live = false;
    this.onLost(reason);
  }
}
