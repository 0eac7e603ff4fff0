export const mostUsersInRequest = 500;

/** In bytes, for an attachment or a spreadsheet. */
export const largestFile = 10 * 1024 * 1024;
