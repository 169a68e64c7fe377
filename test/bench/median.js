module.exports = (numbers) => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];
