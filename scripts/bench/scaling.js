// How the time of a whole-project injection grows with the project, in each language.
const { GENERATED_LANGUAGES, generateProject } = require("./generate");
const { medianOf, repeated, timedCli } = require("./measure");

const BASE = { files: 300, uses: 300 };

async function measureScaling({ runs, report }) {
  for (const language of GENERATED_LANGUAGES) {
    const seconds = async (size) => {
      const { root, singleton } = generateProject(language, { ...BASE, ...size });
      return medianOf(await repeated(runs, () => timedCli(root, ["inject", singleton])), "seconds");
    };
    const base = await seconds({});
    report(
      `${language}: ${BASE.files * 10} files; ${BASE.files}`,
      "s",
      await seconds({ files: BASE.files * 10 }),
      base,
    );
    report(`${language}: ${BASE.uses * 10} uses; ${BASE.uses}`, "s", await seconds({ uses: BASE.uses * 10 }), base);
  }
}

module.exports = { measureScaling };
