import spx from '/dist/spx.min.js';

/** Controls for the audio in views/partials/player.ejs. Its button is bound to the state, which follows the audio. */
export class Player extends spx.Component({
  name: 'player',
  nodes: ['audio'],
  state: { playing: false, failed: false, seconds: 0 },
}) {
  get time() {
    const { failed, seconds } = this.state;
    return failed ? 'Retry' : `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
  }

  toggle() {
    const audio = this.audioNode;
    // After a failed load, the element tries no other until it is told to.
    if (audio.error) audio.load();
    if (audio.paused) audio.play().catch(() => this.follow());
    else audio.pause();
  }

  follow() {
    const { paused, error, currentTime } = this.audioNode;
    this.state.playing = !paused && !error;
    this.state.failed = Boolean(error);
    this.state.seconds = Math.floor(currentTime);
  }
}
