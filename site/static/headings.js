// Keeps a table's column headings in view while the page scrolls. Without it, a table scrolls in its own box.
(() => {
  const boxes = /** @type {HTMLElement[]} */ ([...document.querySelectorAll(".numbers .scrolling")]);

  // A heading sticks to the window only if no box around it can scroll. Otherwise it must be moved.
  function follow() {
    for (const box of boxes) {
      const fits = /** @type {HTMLElement} */ (box.firstElementChild).offsetWidth <= box.clientWidth;
      box.classList.add("unrolled");
      box.classList.toggle("fits", fits);
      box.style.setProperty(
        "--hidden-above",
        `${fits ? 0 : Math.max(-box.getBoundingClientRect().top, 0)}px`,
      );
    }
  }

  for (const event of ["scroll", "resize", "change", "load"])
    addEventListener(event, follow, { passive: true });
  follow();
})();
