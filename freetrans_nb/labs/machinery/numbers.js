// Which position of a slider a typed text stands for.

// One spelling for the many that people type: no spaces, * for a product and ^ for a power.
const plain = text => text.toLowerCase()
  .replace(/[⁻⁰¹²³⁴-⁹]+/g, '^$&').normalize('NFKC').replaceAll('**', '^')
  .replace(/\s/g, '').replace(/[−–]/g, '-').replace(/[·×]/g, '*').replaceAll(',', '.')
  .replace(/deg(rees?)?$/, '°');

// A factor is * or / or nothing, then a number or a word, then perhaps a power.
const NUMBER = String.raw`[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
const FACTOR = new RegExp(
  String.raw`([*/]?)(?:(${NUMBER})(?![\d.+-])|([^\d.*/^+-]+))(?:\^\(?(${NUMBER})\)?)?`, 'gy');

// Read a product such as 1e-3, 2/3, "N = 50", "0.1 h²", 0.1*h*h or h^2/10 as a name, a number and
// a unit. The number is NaN if the text is no such product.
const quantity = text => {
  const [product, name = ''] = plain(text).split('=').reverse();
  const powers = new Map();
  let number = /^(?![*/]).*\d/.test(product) ? 1 : NaN, read = '';
  for (const [factor, operator, digits, word, exponent = 1] of product.matchAll(FACTOR)) {
    const power = operator === '/' ? -exponent : +exponent;
    if (word) powers.set(word, (powers.get(word) ?? 0) + power);
    else number *= digits ** power;
    read += factor;
  }
  return {name, number: read === product ? number : NaN, unit: [...powers].sort().join()};
};

// The index of the read-out that `typed` spells, or else of the one nearest to it, or else -1.
// "0.105 (N = 20)" answers to both of its parts.
const positionOf = (typed, readOuts) => {
  const partsOf = text => text.split(/ \(|\)$/).filter(Boolean);
  if (readOuts.includes(typed)) return readOuts.indexOf(typed);
  const spelt = readOuts.findIndex(
    text => [text, ...partsOf(text)].map(plain).includes(plain(typed)));
  if (spelt >= 0) return spelt;

  const {name, number, unit} = quantity(typed);
  const positions = readOuts.flatMap(
    (text, index) => partsOf(text).map(part => ({...quantity(part), text, index})));
  // "N = 50" is one of the parts named N, and "h = 0.04" one of the others.
  const named = positions.some(position => position.name === name) ? name : positions[0].name;
  const fitting = positions.filter(position => {
    // "1.2 h (tied)" is a rule and not a number, so nothing is merely near it.
    if (position.text.endsWith('(tied)')) return position.unit === unit && position.number === number;
    return Number.isFinite(position.number - number)
      && (!unit || position.unit === unit) && (!name || position.name === named);
  });
  const isNearer = (a, b) => (a.number - b.number) * (a.number + b.number - 2 * number) < 0;
  return fitting.reduce((best, next) => isNearer(next, best) ? next : best, fitting[0])?.index ?? -1;
};
