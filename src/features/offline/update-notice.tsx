import { render } from 'preact';
import './update-notice.css';

const region = document.createElement('div');
region.className = 'update-notice';
region.role = 'status';
region.ariaLabel = 'Update';

/** It takes no focus and reloads nothing unasked: someone may be playing. */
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
