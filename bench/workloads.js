// The benchmark documents. Their text is the public-domain King James Bible, from Debian's bible-kjv and bible-kjv-text.
import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";

function readBooks() {
  const text = execFileSync("bible", ["-l100000", "Gen1:1-Rev22:21"], { encoding: "utf8", maxBuffer: 1 << 26 });
  const books = [];
  for (const line of text.split("\n")) {
    const heading = /^(\S.*) (\d+)$/.exec(line);
    const verse = /^\s+\d+ (.*)$/.exec(line);
    if (heading) {
      if (books.at(-1)?.title !== heading[1]) books.push({ title: heading[1], chapters: [] });
      books.at(-1).chapters.push([]);
    } else if (verse) books.at(-1).chapters.at(-1).push(verse[1]);
  }
  return books;
}

function paragraphs(verses, italic) {
  const out = [];
  for (let i = 0; i < verses.length; i += 6) {
    out.push(
      verses
        .slice(i, i + 6)
        .join("\n")
        .replace(/\(([^()]*)\)/g, (_, aside) => `(${italic(aside)})`),
    );
  }
  return out;
}

function body(books, { book, chapter, italic, note }) {
  return books
    .map(({ title, chapters }) =>
      [
        book(title),
        ...chapters.flatMap((verses, i) => {
          const [first, ...rest] = paragraphs(verses, italic);
          return [
            chapter(title, i + 1),
            first + (i % 3 ? "" : note(`This chapter has ${verses.length} verses.`)),
            ...rest,
          ];
        }),
      ].join("\n\n"),
    )
    .join("\n\n");
}

const plainMarkup = {
  book: (title) => `\\book{${title}}`,
  chapter: (title, n) => `\\chapter{${title} ${n}}`,
  italic: (text) => `{\\it ${text}\\/}`,
  note: (text) => `\\footnote*{${text}}`,
};
const latexMarkup = {
  book: (title) => `\\chapter{${title}}`,
  chapter: (title, n) => `\\section{${title} ${n}}`,
  italic: (text) => `\\emph{${text}}`,
  note: (text) => `\\footnote{${text}}`,
};

const plainSetup = String.raw`\hsize=4in \vsize=7in \tolerance=1000 \emergencystretch=1em
\font\titlefont=cmbx12 at 17pt
\headline={\tenit\firstmark\hfil\botmark}
\def\book#1{\vfill\eject\centerline{\titlefont#1}\bigskip}
\def\chapter#1{\medbreak\mark{#1}\leftline{\bf#1}\nobreak\smallskip}
`;
// The same font, size, measure and microtypography: natively in the book format, and through luaotfload in plain LuaTeX.
const openTypeLayout = String.raw`\hsize=4in \vsize=7in \tolerance=1000 \emergencystretch=1em \pretolerance=100
\headline={\it\firstmark\hfil\botmark}
\def\book#1{\vfill\eject\centerline{\titlefont#1}\bigskip}
\def\chapter#1{\medbreak\mark{#1}\leftline{\bf#1}\nobreak\smallskip}
`;
const nativeSetup = String.raw`\textsize{10pt}{12pt}\font\titlefont={STIX Two Text/B} at 17pt
${openTypeLayout}`;
function luaotfloadSetup() {
  const font = (name, style, size) => {
    const path = createRequire(import.meta.url).resolve(
      `@expo-google-fonts/stix-two-text/${style}/STIXTwoText_${style}.ttf`,
    );
    return `\\font\\${name}={[${path}]:mode=node;+tlig;+onum;+pnum;protrusion=default;expansion=default} at ${size}pt`;
  };
  return String.raw`\input luaotfload.sty
${font("tenrm", "400Regular", 10)}
${font("tenit", "400Regular_Italic", 10)}
${font("tenbf", "700Bold", 10)}
${font("titlefont", "700Bold", 17)}
\tenrm \frenchspacing \protrudechars=2 \adjustspacing=2
${openTypeLayout}`;
}
const latex = (text, front = "") => String.raw`\documentclass[a5paper,openany]{book}
\usepackage{iftex}
\ifluatex\usepackage{fontspec}\setmainfont{TeX Gyre Pagella}
\else\usepackage[T1]{fontenc}\usepackage{tgpagella}\fi
\usepackage{microtype}
\usepackage{hyperref}
\emergencystretch=1em
\begin{document}
${front}
${text}
\end{document}
`;

/** The documents by file name. `copies` repeats the text of the two books. */
export function makeWorkloads(copies = 1) {
  const books = readBooks();
  const repeat = (list) => Array.from({ length: copies }, () => list).flat();
  const files = {
    "plain-hello.tex": "Hello, world.\n\\bye\n",
    "latex-hello.tex": "\\documentclass{article}\n\\begin{document}\nHello, world.\n\\end{document}\n",
    "plain-book.tex": `${plainSetup}${body(repeat(books), plainMarkup)}\n\\bye\n`,
    "opentype-book.tex": `${nativeSetup}${body(repeat(books), plainMarkup)}\n\\bye\n`,
    "opentype-book-luaotfload.tex": `${luaotfloadSetup()}${body(repeat(books), plainMarkup)}\n\\bye\n`,
    "latex-book.tex": latex(body(repeat(books.slice(0, 4)), latexMarkup), "\\tableofcontents"),

    // Line breaking alone: the same paragraphs at 100 measures, every pass hyphenated, nothing shipped but a count.
    "linebreak.tex": String.raw`\pretolerance=-1 \tolerance=2000 \emergencystretch=2em \hbadness=10000 \hfuzz=\maxdimen
\newcount\lines \newcount\round
\def\p#1{\setbox0\vbox{#1\par\global\advance\lines\prevgraf}}
\def\text{${books[0].chapters
      .slice(0, 20)
      .map((verses) => `\\p{${verses.join("\n")}}%`)
      .join("\n")}
}
\hsize=200pt
\loop\text \advance\hsize2pt \advance\round1 \ifnum\round<100 \repeat
\the\lines\ lines.
\bye
`,

    // A Lua filter that reads and edits every paragraph, through both node interfaces.
    "callbacks.tex": String.raw`${plainSetup}\directlua{
  local glyph, direct = node.id("glyph"), node.direct
  counts, ink = {}, 0
  callback.register("pre_linebreak_filter", function(head)
    for n in node.traverse_id(glyph, head) do
      counts[n.char] = (counts[n.char] or 0) + 1
      if n.char == 59 or n.char == 58 then
        local kern = node.new("kern")
        kern.kern = 65536
        head = node.insert_before(head, n, kern)
      end
    end
    return head
  end)
  callback.register("post_linebreak_filter", function(head)
    for line in direct.traverse_id(node.id("hlist"), direct.todirect(head)) do
      local n = direct.getlist(line)
      while n do
        if direct.getid(n) == glyph then ink = ink + direct.getwidth(n) end
        n = direct.getnext(n)
      end
    end
    return true
  end)
}
${body(books, plainMarkup)}

\directlua{tex.print(counts[101] .. " times e, " .. ink .. " sp of ink.")}
\bye
`,

    // Macro expansion alone: expl3 floating point, sorting and regular expressions, then a TikZ plot.
    "macros.tex": String.raw`\documentclass{article}
\usepackage{tikz}
\begin{document}
\ExplSyntaxOn
\int_step_inline:nn {1500} { \seq_put_right:Nx \l_tmpa_seq { \fp_eval:n { round(1000 * sin(#1) * exp(#1 / 900)) } } }
\seq_sort:Nn \l_tmpa_seq { \int_compare:nNnTF {#1} > {#2} \sort_return_swapped: \sort_return_same: }
\tl_set:Nx \l_tmpa_tl { \seq_use:Nn \l_tmpa_seq { ,~ } }
\regex_replace_all:nnN { -(\d+) } { (\1) } \l_tmpa_tl
\tl_use:N \l_tmpa_tl
\ExplSyntaxOff

\begin{tikzpicture}
\foreach \k in {1,...,8} \draw plot[domain=0:360,samples=300] ({\x/36},{sin(\k*\x)*\k/4});
\end{tikzpicture}
\end{document}
`,
  };
  // Twenty-four short books for a parallel build.
  books.slice(-24).forEach((book, i) => {
    files[`batch/book-${String(i + 1).padStart(2, "0")}.tex`] = latex(body([book], latexMarkup), "\\tableofcontents");
  });

  return files;
}
