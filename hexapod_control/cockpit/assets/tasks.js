// What the robot is sent to do by itself: walk to a place on the map, or play a sequence.

class Tasks {
  constructor(link, inputs) {
    // `askedAfter` is the number of the last task before this page's own, while that has not ended.
    Object.assign(this, { link, inputs, goal: null, number: 0, askedAfter: null, going: false });
  }

  choose(goal) {
    Object.assign(this, { goal, going: false });
  }

  // The goal while the deadman is held and no stick overrides it, or else null.
  heldGoal() {
    const going = this.inputs.deadman.held && !this.inputs.steering && this.goal !== null;
    if (going !== this.going) Object.assign(this, { going, askedAfter: going ? this.number : null });
    return going ? this.goal : null;
  }

  play(sequence) {
    this.inputs.release();
    this.askedAfter = this.number;
    this.link.order({ sequence });
  }

  show({ task, sequences, scene }) {
    this.showSequences(sequences);
    this.number = task.number;
    if (this.askedAfter !== null && task.number > this.askedAfter) this.follow(task);
    const away = this.goal && scene && Math.hypot(this.goal[0] - scene.pose[0], this.goal[1] - scene.pose[1]);
    byId("go").classList.toggle("next", this.goal !== null);
    setText(byId("go").lastElementChild, away ? `${away.toFixed(2)} m` : "tap the map first");
  }

  // Only the page that asked is told how it goes.
  follow({ name, state, words }) {
    const walks = name === "walk_to";
    if (state === "under_way") return walks || showNotice("Playing. A stick or STOP ends it.");
    this.askedAfter = null;
    if (walks && state === "done") this.goal = null;
    if (walks) this.inputs.release();
    if (state === "done") showNotice(walks ? "The robot has arrived." : "");
    else showNotice(`${words}.`);
  }

  showSequences(names) {
    const list = byId("sequences");
    if (list.shown === (list.shown = names.join())) return;
    byId("play").hidden = !names.length;
    list.replaceChildren(...names.map((name) => choiceButton(name, () => this.play(name))));
  }
}
