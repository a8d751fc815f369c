// Keeps the reader's place on a switch of language. A page has the same headings, tables and folds
// in every language, so a place is one of them and a share of the way to the next.
"use strict";

{
  const PREFIX = "#place=";

  function all(selector) {
    return [...document.querySelectorAll(selector)];
  }

  // How far down the page each landmark lies, between the page's own top and its end.
  function landmarkHeights() {
    const landmarks = all("main :is(h1, h2, h3, .scroll, summary)").filter((each) => each.checkVisibility());
    const heights = landmarks.map((each) => each.getBoundingClientRect().top + scrollY);
    return [0, ...heights, document.documentElement.scrollHeight].sort((one, other) => one - other);
  }

  // The reader's eye is taken to be just below the bar.
  function barHeight() {
    return document.querySelector("header").offsetHeight;
  }

  function currentPlace() {
    const heights = landmarkHeights();
    const eye = scrollY + barHeight();
    const landmark = heights.findLastIndex((height) => height <= eye);
    const share = (eye - heights[landmark]) / (heights[landmark + 1] - heights[landmark]);
    const opened = all("details").flatMap((fold, index) => (fold.open ? [index] : []));
    const scrolled = all(".scroll").map((frame, index) => [index, frame.scrollLeft, frame.scrollTop]);
    return { landmark, share, opened, scrolled: scrolled.filter(([, left, top]) => left || top) };
  }

  function goTo({ landmark, share, opened, scrolled }) {
    const [folds, frames] = [all("details"), all(".scroll")];
    for (const index of opened) folds[index]?.setAttribute("open", "");
    for (const [index, left, top] of scrolled) frames[index]?.scrollTo(left, top);
    const heights = landmarkHeights();
    const eye = heights[landmark] + share * (heights[landmark + 1] - heights[landmark]);
    scrollTo(0, eye - barHeight());
  }

  function nextFrame() {
    return new Promise(requestAnimationFrame);
  }

  async function restore() {
    if (!location.hash.startsWith(PREFIX)) return;
    const text = location.hash.slice(PREFIX.length);
    // The forms' answers, the font and the tables' hints all move the landmarks.
    await document.fonts.ready;
    await nextFrame();
    await nextFrame();
    try {
      goTo(JSON.parse(decodeURIComponent(text)));
    } catch {} // an address that was cut short opens at the top
    history.replaceState(null, "", location.href.split("#")[0]);
  }

  for (const link of all("a[hreflang]")) {
    link.addEventListener("click", () => {
      link.hash = PREFIX + encodeURIComponent(JSON.stringify(currentPlace()));
    });
  }
  addEventListener("pageshow", restore);
}
