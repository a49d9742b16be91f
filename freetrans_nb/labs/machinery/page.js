// Runs once for each lab, with `this` set to the lab's style element, and is followed by
// numbers.js and keys.js. Where a page bars inline scripts, the lab works without them.
this.onload = null;  // or it would run again when the cell is moved
const panel = this.closest('.lab-panel');
let inSight = false, reported = 0;
let typing = null;  // the read-out that the reader is typing in, and its text before

// Tell the kernel that somebody is watching, at most once a second. A long run needs to know.
const report = () => {
  if (inSight && !document.hidden && Date.now() > reported + 1000) {
    reported = Date.now();
    panel.querySelector('.lab-seen')?.click();
  }
};
const reportNow = () => { reported = 0; report(); };
new IntersectionObserver(changes => {
  inSight = changes.at(-1).isIntersecting;
  reportNow();
}).observe(panel);
document.addEventListener('visibilitychange', reportNow);

// Give each slider a name and a value for screen readers. Dim the picture while it is behind the
// controls: a busy kernel cannot.
const describe = () => {
  const shown = [...panel.querySelectorAll('.lab-control')].map(control => {
    const handle = control.querySelector('[role=slider]');
    const readOut = control.querySelector('.widget-readout');
    const value = readOut && typing?.readOut === readOut ? typing.before : (readOut?.textContent
      ?? control.querySelector('select')?.selectedOptions[0]?.dataset.value);
    readOut?.setAttribute('tabindex', -1);  // Tab goes from slider to slider
    handle?.setAttribute('aria-label', control.querySelector('label').textContent);
    handle?.setAttribute('aria-valuetext', value);
    return value;
  });
  const drawn = panel.querySelector('.lab-line')?.dataset.settings;
  const same = !drawn || JSON.parse(drawn).every((text, k) => [text, encodeURIComponent(text)]
    .includes(shown[k]));
  panel.classList.toggle('lab-behind', !same);
  report();
};
new MutationObserver(describe).observe(
  panel, {subtree: true, childList: true, attributeFilter: ['aria-valuenow', 'src']});
panel.addEventListener('change', describe);
describe();
