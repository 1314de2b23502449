export default async function buildFirst() {}
