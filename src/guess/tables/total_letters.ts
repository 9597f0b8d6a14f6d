// How the usual labels of a total start: three letters in lower case, with the first in the lowest
// byte. The kernel compiles this file too, so it holds only constants.

export const TOT = 0x746f74;
export const SUM = 0x6d7573;
export const SUB = 0x627573;
export const GRA = 0x617267;
export const GES = 0x736567;

/** Makes three such letters lower case. */
export const LOWER_CASE = 0x202020;
