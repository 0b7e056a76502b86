import spx from '/dist/spx.min.js';

/** Controls for the audio in views/partials/player.ejs. */
export class Player extends spx.Component({ name: 'player', nodes: ['audio', 'button'], state: { time: '0:00' } }) {
  toggle() {
    const audio = this.audioNode;
    // After a failed load, the element tries no other until it is told to.
    if (audio.error) audio.load();
    if (audio.paused) audio.play().catch(() => this.showPlaying());
    else audio.pause();
  }

  showFailure() {
    this.audioNode.pause();
    this.showPlaying();
    this.state.time = 'Retry';
  }

  showPlaying() {
    this.buttonNode.setAttribute('aria-pressed', !this.audioNode.paused);
  }

  showTime() {
    if (this.audioNode.error) return;
    const seconds = Math.floor(this.audioNode.currentTime);
    this.state.time = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
  }
}
