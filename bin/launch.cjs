// Runs a bundle of `dist/` as a command.
module.exports = function launch(name) {
  require(`../dist/${name}.cjs`);
};
