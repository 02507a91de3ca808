/** WebKit's Tab passes over a box that scrolls, so text in one could not be read to its end by keyboard. */

/** Makes the element a stop for Tab, but only while it has something to scroll to. */
export function scrollsByKeyboard(element: HTMLElement): () => void {
  const observer = new ResizeObserver(() => {
    const scrolls = element.scrollHeight > element.clientHeight && getComputedStyle(element).overflowY !== "visible";
    if (scrolls) element.tabIndex = 0;
    else element.removeAttribute("tabindex");
  });
  for (const box of [element, ...element.children]) observer.observe(box);
  return () => {
    observer.disconnect();
  };
}
