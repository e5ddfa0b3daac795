import { byId } from './dom.js';

const PLAY_MILLISECONDS = 800;
/** Where the arrow keys already have a meaning. */
const USES_ARROWS = 'input, select, .cm-editor, .scrolls';

/** The one position that both lanes follow. A lane with fewer steps waits at its end. */
export class Stepper {
  private readonly slider = byId<HTMLInputElement>('step');
  private readonly playButton = byId('play');
  private timer: number | undefined;

  constructor(private readonly show: (position: number) => void) {
    const targets = {
      first: (): number => 0,
      back: (): number => this.position - 1,
      forward: (): number => this.position + 1,
      last: (): number => Infinity,
    };
    const jump = (position: number): void => {
      this.pause();
      this.moveTo(position);
    };
    for (const [id, target] of Object.entries(targets)) byId(id).addEventListener('click', () => jump(target()));
    this.slider.addEventListener('input', () => jump(this.position));
    this.playButton.addEventListener('click', () => (this.timer === undefined ? this.play() : this.pause()));
    addEventListener('keydown', ({ key, target, altKey, metaKey }) => {
      if (altKey || metaKey || (target instanceof Element && target.closest(USES_ARROWS))) return;
      if (key === 'ArrowLeft') jump(targets.back());
      if (key === 'ArrowRight') jump(targets.forward());
    });
  }

  get position(): number {
    return this.slider.valueAsNumber;
  }

  get isAtEnd(): boolean {
    return this.position === this.last;
  }

  reset(last: number, position: number): void {
    this.pause();
    this.slider.max = String(last);
    this.slider.disabled = last === 0;
    for (const button of document.querySelectorAll<HTMLButtonElement>('.stepper button')) button.disabled = last === 0;
    this.moveTo(position);
  }

  pause(): void {
    clearInterval(this.timer);
    this.timer = undefined;
    this.playButton.textContent = 'Play';
  }

  private get last(): number {
    return Number(this.slider.max);
  }

  private play(): void {
    this.playButton.textContent = 'Pause';
    this.timer = setInterval(() => this.moveTo(this.position + 1), PLAY_MILLISECONDS);
    this.moveTo(this.isAtEnd ? 0 : this.position + 1);
  }

  private moveTo(position: number): void {
    this.slider.valueAsNumber = Math.max(0, Math.min(position, this.last));
    if (this.isAtEnd) this.pause();
    this.show(this.position);
  }
}
