/** What is wrong with a data folder, and the ways out. */
export function damageMessage(folder: string, cause: string): string {
  return `${folder} is damaged: ${cause}. Keep the folder, and restore a backup; or, to start afresh, choose another --data folder`;
}
