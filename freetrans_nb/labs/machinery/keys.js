// A lab has the keyboard from a press anywhere in it, until Escape or a press elsewhere.
// Meanwhile Jupyter gets only its chords, such as Ctrl+S and Shift+Enter.
const readOutsOf = JSON.parse(this.dataset.readOuts);  // for each control, the text of each position
const READ_OUT = '.lab-control .widget-readout';
const HANDLE = '.noUi-handle, .ui-slider-handle';  // in ipywidgets 8 and 7
const refusal = panel.querySelector('.lab-frame').appendChild(document.createElement('div'));
refusal.className = 'lab-refusal';
refusal.setAttribute('role', 'alert');

const giveKeysTo = element => element.focus({preventScroll: true});
const giveKeysBack = () => {
  document.activeElement.blur();
  panel.closest('.jp-Cell, .cell')?.focus({preventScroll: true});
};
const handleOf = readOut => readOut.closest('.lab-control').querySelector(HANDLE);
const pressOn = (handle, key) => {
  for (const name of ['keydown', 'keyup']) handle.dispatchEvent(new KeyboardEvent(name, key));
};

// ---- Typing in a read-out. ipywidgets lets a reader edit one, but never looks at the new text.

const offerToType = readOut => {
  giveKeysTo(readOut);
  getSelection().selectAllChildren(readOut);  // so that typing replaces the text
};

const refuse = (readOut, typed) => {
  const shown = typed.length > 30 ? `${typed.slice(0, 30)}…` : typed;
  const label = readOut.closest('.lab-control').querySelector('label').textContent;
  refusal.textContent =
    `Cannot read “${shown}” as ${label}. Type a value such as ${readOut.textContent.split(' (')[0]}.`;
  readOut.setAttribute('aria-invalid', true);
};

const forgetRefusal = () => {
  refusal.textContent = '';
  panel.querySelector(`${READ_OUT}[aria-invalid]`)?.removeAttribute('aria-invalid');
};

// Put the slider's own text back. Return the typed text, if there is any.
const stopTyping = () => {
  if (!typing) return '';
  const {readOut, before, readOuts} = typing, typed = readOut.textContent.trim();
  typing = null;
  // The slider may have been moved meanwhile, as by a play button. ipywidgets 7 does not tell.
  readOut.textContent = readOuts[parseInt(handleOf(readOut).getAttribute('aria-valuenow'))] ?? before;
  return typed;
};

// Walk the slider to the typed value with its arrow keys, which ipywidgets 7 and 8 both obey.
// Return false if the text was refused.
const obeyTyping = () => {
  const {readOut, readOuts} = typing ?? {}, typed = stopTyping();
  if (!typed) return true;
  const position = positionOf(typed, readOuts);
  if (position < 0) {
    refuse(readOut, typed);
    return false;
  }
  const steps = position - readOuts.indexOf(readOut.textContent);
  const key = steps > 0 ? {key: 'ArrowRight', keyCode: 39} : {key: 'ArrowLeft', keyCode: 37};
  for (let k = 0; k < Math.abs(steps); k++) pressOn(handleOf(readOut), key);
  return true;
};

const keyInReadOut = (readOut, event) => {
  if (event.key === 'Enter') {
    if (!isChord(event)) event.preventDefault();  // it would add a second line
    if (obeyTyping()) giveKeysTo(handleOf(readOut));
    else offerToType(readOut);
  } else if (!typing && /^(Arrow|Page|Home|End)/.test(event.key)) {
    event.preventDefault();
    giveKeysTo(handleOf(readOut));
    pressOn(handleOf(readOut), {key: event.key, keyCode: event.keyCode});
  }
};

panel.addEventListener('beforeinput', ({target}) => {
  if (!target.matches(READ_OUT)) return;
  const index = [...panel.querySelectorAll('.lab-control')].indexOf(target.closest('.lab-control'));
  typing ??= {readOut: target, before: target.textContent, readOuts: readOutsOf[index]};
});

panel.addEventListener('focusout', ({target}) => {
  if (!target.matches(READ_OUT)) return;
  obeyTyping();
  // Chromium would go on typing at a selection that is left behind.
  if (target.contains(getSelection().anchorNode)) getSelection().removeAllRanges();
});

// ---- Presses. The browser gives the keys to a button or a field, and otherwise to the panel.
// In a slider or a menu we choose for it, since it would pass over the handle.

panel.tabIndex = -1;
const takerOf = target =>
  target.closest('.widget-slider, .widget-hslider, .widget-dropdown')?.querySelector(`${HANDLE}, select`);

panel.addEventListener('pointerdown', ({target}) => {
  forgetRefusal();
  if (!target.closest(':read-write:focus')) giveKeysTo(takerOf(target) ?? panel);
}, {capture: true});

panel.addEventListener('mousedown', event => {
  const readOut = event.target.closest(READ_OUT);
  if (readOut && !typing) {
    event.preventDefault();
    offerToType(readOut);
  } else if (takerOf(event.target) && !event.target.closest('select, .widget-readout')) {
    event.preventDefault();
  }
}, {capture: true});

// ---- Keys

const isChord = event => {
  if (event.getModifierState('AltGraph')) return false;  // it types signs such as ²
  if (event.target.matches(':read-write') && /^[yz]$/i.test(event.key)) return false;  // its own undo
  return event.ctrlKey || event.metaKey || event.altKey || (event.shiftKey && event.key === 'Enter');
};

const routeKey = event => {
  const {target} = event;
  if (!panel.contains(target)) return;
  // Jupyter passes over a key whose very target has this mark. Left on, it would bar Ctrl+S too.
  target.toggleAttribute('data-lm-suppress-shortcuts', !isChord(event));
  if (event.isComposing) return;
  forgetRefusal();
  if (event.key === 'Escape') {
    stopTyping();
    giveKeysBack();
  } else if (target.matches(READ_OUT)) {
    keyInReadOut(target, event);
  } else if (target.matches('input, textarea') && isChord(event)) {
    // A text field of ipywidgets would swallow the chord, so send a copy past it.
    event.stopPropagation();
    if (!panel.dispatchEvent(new KeyboardEvent('keydown', event))) event.preventDefault();
  }
};

// A press on some parts of Jupyter, such as a cell's prompt, would leave the keys with us.
const routePress = ({target}) => {
  if (panel.contains(document.activeElement) && !panel.contains(target)) giveKeysBack();
};

// Only a listener on the window comes before Jupyter's. Ours are there while we have the keys.
for (const [name, route] of [['keydown', routeKey], ['pointerdown', routePress]]) {
  panel.addEventListener('focusin', () => window.addEventListener(name, route, true));
  panel.addEventListener('focusout', () => window.removeEventListener(name, route, true));
}
// Other front ends do not heed the mark, but hear a key only after we have.
panel.addEventListener('keydown', event => isChord(event) || event.stopPropagation());
