// Prints the median seconds that rot.js takes to dig an 80 by 50 map, once it is warm.
const ROT = require("rot-js");

const times = Array.from({ length: 1200 }, (_, seed) => {
  ROT.RNG.setSeed(seed + 1);
  const began = performance.now();
  new ROT.Map.Digger(80, 50).create();
  return (performance.now() - began) / 1000;
}).slice(200);
console.log(times.sort((a, b) => a - b)[times.length / 2]);
