/** The two ways to work a page. Each takes a control's locator. */
export const mouse = {
  press: (control) => control.click(),
  tick: (control) => control.click(),
  pick: (control) => control.check(),
  type: (control, text) => control.fill(text),
  choose: (control, value) => control.selectOption({ value }),
};

export const keyboard = {
  press: (control) => strike(control, 'Enter'),
  tick: (control) => strike(control, 'Space'),

  /** Tab reaches one button of a radio group, and the arrows the rest. */
  async pick(control) {
    await strike(control, 'Space', true);
    await repeat(control, async () => ((await control.isChecked()) ? undefined : 'ArrowDown'));
  },

  async type(control, text) {
    await strike(control, 'ControlOrMeta+A');
    const isDate = (await control.getAttribute('type')) === 'date';
    // A date is typed part by part, in the order of the browser's locale, from its first part.
    for (const key of isDate ? ['ArrowLeft', 'ArrowLeft'] : []) await control.page().keyboard.press(key);
    await control.page().keyboard.type(isDate ? text.replace(/(\d+)-(\d+)-(\d+)/, '$2$3$1') : text);
  },

  async choose(control, value) {
    await tabTo(control);
    await repeat(control, () =>
      control.evaluate(({ options, selectedIndex: now }, wanted) => {
        const index = [...options].findIndex((option) => option.value === wanted);
        return now === index ? undefined : now < index ? 'ArrowDown' : 'ArrowUp';
      }, value),
    );
  },
};

async function strike(control, key, orItsGroup = false) {
  await tabTo(control, orItsGroup);
  await control.page().keyboard.press(key);
}

async function tabTo(control, orItsGroup = false) {
  await control.and(control.page().locator(':not(:disabled)')).waitFor();
  await repeat(control, () =>
    control.evaluate((element, group) => {
      const focus = document.activeElement;
      if (focus === element || (group && focus.name === element.name)) return undefined;
      return focus.compareDocumentPosition(element) & Node.DOCUMENT_POSITION_FOLLOWING ? 'Tab' : 'Shift+Tab';
    }, orItsGroup),
  );
}

async function repeat(control, nextKey) {
  for (let strokes = 0; strokes < 150; strokes++) {
    const key = await nextKey();
    if (!key) return;
    await control.page().keyboard.press(key);
  }
  throw new Error(`The keyboard does not reach ${control}.`);
}
