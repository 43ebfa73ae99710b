// Small helpers that make the page's elements and fill in its texts.
"use strict";
const byId = (id) => document.getElementById(id);

function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

function draw(tag, attributes, ...children) {
  const element = document.createElementNS(byId("curve").namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

// Gives each element its text, by its id.
function write(texts) {
  for (const [id, text] of Object.entries(texts)) byId(id).textContent = text;
}

// Lays an invisible copy behind an element for each of its texts, so that its size never changes.
// Digits are all as wide, so texts that differ only in those need one copy.
function reserve(id, allTexts) {
  const distinct = new Set(allTexts.map((texts) => JSON.stringify(texts).replace(/\d/g, "0")));
  for (const texts of distinct) {
    write(JSON.parse(texts));
    const copy = byId(id).cloneNode(true);
    for (const part of [copy, ...copy.querySelectorAll("[id]")]) part.removeAttribute("id");
    copy.classList.add("reserved");
    byId(id).after(copy);
  }
}
