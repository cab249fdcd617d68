// A browser that runs scripts keeps what is in a noscript element as mere text, which costs it little to load.
const chapters = document.querySelectorAll("article");

function unfold(chapter) {
  const folded = chapter.querySelector("noscript");
  if (folded) folded.outerHTML = folded.textContent;
}

const nearby = new IntersectionObserver(
  function (entries) {
    // A chapter above that grows must not push away the one that a link has just led to.
    const next = Array.from(chapters).find(function (chapter) {
      return chapter.getBoundingClientRect().top > -1;
    });
    const before = next?.getBoundingClientRect().top;
    for (const entry of entries) if (entry.isIntersecting) unfold(entry.target);
    if (innerHeight > before) scrollBy(0, next.getBoundingClientRect().top - before);
  },
  { rootMargin: "2000px" },
);
for (const chapter of chapters) nearby.observe(chapter);
addEventListener("beforeprint", function () {
  chapters.forEach(unfold);
});
