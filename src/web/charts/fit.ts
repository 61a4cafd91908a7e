// Plot guesses a text's width from a narrow font. These measure it in the font that the reader really has.

/** As `.chart svg` has it. */
export const FONT_SIZE = 12;

const pen = document.createElement("canvas").getContext("2d") as CanvasRenderingContext2D;

export function widthOf(text: string, weight = 400): number {
  pen.font = `${weight} ${FONT_SIZE}px ${getComputedStyle(document.body).fontFamily}`;
  return pen.measureText(text).width;
}

/** The text, with as much of its middle left out as it takes to fit. */
export function fitted(text: string, pixels: number, weight = 400): string {
  if (widthOf(text, weight) <= pixels) return text;
  const letters = [...text];
  const keeping = (count: number): string =>
    [...letters.slice(0, Math.ceil(count / 2)), "…", ...letters.slice(letters.length - (count >> 1))].join(
      "",
    );
  let [fits, spills] = [0, letters.length];
  while (spills - fits > 1) {
    const count = (fits + spills) >> 1;
    if (widthOf(keeping(count), weight) <= pixels) fits = count;
    else spills = count;
  }
  return keeping(fits);
}
