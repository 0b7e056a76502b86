export const questions = [
  ['Can it go in the dishwasher?', 'Yes. It is fired to 1,260 °C, so it takes up no water.'],
  ['Can it go in the oven?', 'Yes, if it goes into a cold oven and warms up with it.'],
  ['Will mine look like the picture?', 'Nearly. Each glaze runs a little differently in each firing.'],
  ['Does the bare foot scratch a table?', 'No. Every foot is ground smooth after the firing.'],
  ['How do I get tea stains out?', 'Rub them with baking soda on a damp cloth.'],
  ['Can it stay outside in winter?', 'Only when empty, as freezing water can crack it.'],
].map(([question, answer]) => ({ question, answer }));
