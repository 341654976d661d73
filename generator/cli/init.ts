import { initProject } from "../init/init.js";

// On npm the name belongs to another package, which npx would fetch if it were not told --no.
const NEXT_STEPS = `
Next, generate the DAO:

  npx --no sqlmap generate

Or add "generate": "sqlmap generate" to the scripts in package.json, and use \`npm run generate\`.
`;

export async function initCommand(): Promise<number> {
  await initProject(process.cwd(), (name, existed) =>
    process.stdout.write(`${existed ? "Kept   " : "Created"} ${name}\n`),
  );
  process.stdout.write(NEXT_STEPS);
  return 0;
}
