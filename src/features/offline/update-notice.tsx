import { render } from 'preact';
import './update-notice.css';

const region = document.createElement('div');
region.className = 'update-notice';
region.role = 'status';
region.ariaLabel = 'Update';

/** The notice takes no focus, and never reloads the page unasked, because someone may be performing. */
export function announceUpdate(): void {
  document.body.append(region);
  render(
    <p class="notice">
      <span>A new version is ready. Your patch stays.</span>
      <button type="button" class="notice-action" onClick={() => location.reload()}>
        Reload
      </button>
      <button type="button" onClick={() => region.remove()}>
        Later
      </button>
    </p>,
    region,
  );
}
