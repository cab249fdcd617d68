// A browser that runs scripts keeps what is in a noscript element as mere text, which costs it little to load.
const chapters = document.querySelectorAll("article");

function unfold(chapter) {
  const folded = chapter.querySelector("noscript");
  if (folded) folded.outerHTML = folded.textContent;
}

const nearby = new IntersectionObserver(
  function (entries) {
    for (const entry of entries) if (entry.isIntersecting) unfold(entry.target);
  },
  { rootMargin: "2000px" },
);
for (const chapter of chapters) nearby.observe(chapter);
addEventListener("beforeprint", function () {
  chapters.forEach(unfold);
});
