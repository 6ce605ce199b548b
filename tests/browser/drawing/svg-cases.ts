// SVG files for the browser to paint and for the reader to read. None has anything that the reader leaves out, unless its list says so.
import { svgOf } from '../../formats/drawing/samples';

/** Thin lines on a framed page. */
const framed = (inside: string, attributes = 'width="100" height="100"') =>
  svgOf(`<g fill="none" stroke="red" stroke-width=".5"><path d="M1 1H99V99H1z"/>${inside}</g>`, attributes);

const bar = (row: number, attributes = '', name = 'path') =>
  name === 'path'
    ? `<path d="M10 ${8 * row}h30" ${attributes}/>`
    : `<line x1="10" x2="40" y1="${8 * row}" y2="${8 * row}" ${attributes}/>`;

const TREE = `<g id="top" class="layer" xmlns:ink="urn:ink">
  ${bar(1, 'class="a" id="one" data-k="x-1 y"')}${bar(2, 'class="a b" data-k="X"', 'line')}${bar(3, 'class="b sm:w" data-k=""')}
  <g class="inner" ink:label="Sketch" xml:lang="de-AT">${bar(4, 'class="a"')}${bar(5, 'id="five"', 'line')}<a href="#top">${bar(6)}</a></g>
  ${bar(7, 'stroke="lime"')}${bar(8, 'class="b" style="stroke:yellow"', 'line')}<g>${bar(9, 'style="stroke:cyan!important"')}</g>
</g><defs><g id="kept">${bar(10, 'class="a"')}</g></defs><use xlink:href="#kept"/><use href="#one" x="45"/>`;

const styled = (css: string, attributes = '') =>
  framed(`<style ${attributes}><![CDATA[${css}]]></style>${TREE}`);
const named = (items: string[], file: (item: string) => string) =>
  items.map((item) => [item, file(item)] as const);
const list = (text: string) => text.trim().split(/\s*(?:\n| ¦ )\s*/);

export const SELECTORS = named(
  list(String.raw`
    .a.b ¦ #top > path ¦ .layer path ¦ .a + * ¦ #one ~ path ¦ .a ~ g > * + line ¦ g g g * ¦ defs .a ¦ #kept .a ¦ use ¦ svg .a ¦ PATH ¦ .sm\:w ¦ #\6f ne
    [data-k] ¦ [data-k=""] ¦ [data-k~=y] ¦ [data-k|=x] ¦ [data-k^="x" i] ¦ [data-k$=' y'] ¦ [data-k*="-"] ¦ [data-k^=""] ¦ [href] ¦ [*|href] ¦ *|line
    path:not(.a, [style]) ¦ :is(.inner, #nothing) > :where(line, a) ¦ :is(line, :unknown) ¦ :not(:root > g > *) > .a ¦ :root .b
    #top > :first-child ¦ #top > :last-child ¦ path:only-child ¦ line:first-of-type ¦ #top > path:last-of-type ¦ line:only-of-type ¦ .layer > :empty
    #top > :nth-child(2n+1) ¦ #top > :nth-child(even) ¦ #top > :nth-child(-n + 2) ¦ #top > :nth-last-child(3) ¦ :nth-child(2 of .b)
    path:nth-of-type(2) ¦ line:nth-last-of-type(odd) ¦ g:has(> #five) ¦ .layer > :has(a path) ¦ path:has(+ line) ¦ .a:has(~ g > line) ¦ .layer > :not(:has(*))
    :lang(de) ¦ .a:hover, .b ¦ .a:not(:focus) ¦ .a::before, line ¦ .a/**/.b
  `),
  (selector) => styled(`${selector} { stroke: blue }`),
);

export const CASCADE = [
  ...named(
    list(`
      #one{stroke:blue} .a.a.a{stroke:lime} path{stroke:cyan} ¦ :where(#one){stroke:blue} path{stroke:lime} ¦ :is(#none,.a){stroke:blue} .a.b{stroke:lime}
      *{stroke:blue ! IMPORTANT} #one{stroke:lime} ¦ .a{stroke:blue} .b{stroke:lime} .a{stroke:cyan} ¦ #top *{stroke:inherit} .inner{stroke:blue}
      .layer{stroke:blue} path{stroke:unset} line{stroke:initial} ¦ #top path{stroke:revert} ¦ .a{all:initial} ¦ .inner{display:contents;opacity:0}
      .inner{visibility:hidden} #five{visibility:visible} ¦ .a{opacity:0%} .b{stroke-opacity:calc(1 - 1)} ¦ .a{DISPLAY:NONE}
      <!-- .a{content:"};{";background:url(data:a;b);stroke:blue} --> .b{stroke:lime ¦ @font-face{font-family:a} @unknown x{.a{stroke:lime}} .b{stroke:blue}
      .a{stroke:blue};.b{font-weight:bold} line{;;*zoom:1;stroke:lime}
      @namespace i "urn:ink"; [i|label=Sketch]{stroke:blue} ¦ @namespace url(urn:other); path{stroke:blue} *|line{stroke:lime}
      .layer{.a{stroke:blue} > line{stroke:lime} & g &{stroke:cyan}} ¦ .a{&.b{stroke:blue} .inner &{stroke:lime} + path{stroke:cyan}}
      .inner{line:not(.z){stroke:blue} stroke:lime} ¦ .a{stroke:blue; @media screen{stroke:lime} @media print{stroke:cyan}} ¦ .a{&{stroke:blue} stroke:lime}
      :root{--c:blue;--C:lime} .a{stroke:var(--c)} .b{stroke:var(--C)} ¦ .a{stroke:var(--no,var(--nor,rgb(0,0,255)))}
      .layer{--g:255;--c:rgb(0 var(--g) 255)} .inner{--g:0} .layer .a{stroke:var(--c)} ¦ .a{--p:var(--q);--q:var(--p,lime);stroke:var(--q,blue)}
      .a{--on: ;--off:initial;stroke:var(--on) var(--off,blue)} ¦ .layer{stroke:currentColor;color:blue} .a{color:lime} .b{color:currentcolor}
      .layer{color:blue;stroke:color-mix(in srgb,currentColor,red)} .a{color:lime}
    `),
    styled,
  ),
  // Chromium ignores the order of layers in what `use` copies.
  ...named(
    list(`
      @layer x,y; @layer y{path{stroke:blue}} @layer x{#one,line{stroke:lime}} ¦ .a{stroke:blue} @layer{#one,.b{stroke:lime}}
      @layer x{.a{stroke:blue!important}} .a,.b{stroke:lime!important}
      @layer x{.a{stroke:blue} @layer y{#one,.b{stroke:lime}}} @layer x.y{line{stroke:cyan}}
      @layer x{.a{stroke:blue}} .a{stroke:lime} #one{stroke:revert-layer}
    `),
    (css) => styled(`use{display:none} ${css}`),
  ),
  ...named(['media="print"', 'media="screen and (min-width: 50px)"', 'type="text/less"'], (attributes) =>
    styled('.a{stroke:blue}', attributes),
  ),
];

export const CONDITIONS = named(
  list(`
    @media screen ¦ @media print ¦ @media not print ¦ @media only screen and (height) ¦ @media print, all ¦ @media ¦ @media not all and (monochrome)
    @media (prefers-color-scheme: dark) ¦ @media (prefers-color-scheme: light) ¦ @media (prefers-reduced-motion) ¦ @media (forced-colors: active)
    @media (min-width: 100px) ¦ @media (max-width: 99px) ¦ @media (max-height: 7em) ¦ @media (width > 100px) ¦ @media (50px <= width < 2in)
    @media (orientation: thumbnail) ¦ @media (min-aspect-ratio: 4/3) ¦ @media (min-resolution: 50dpi) ¦ @media (-webkit-min-device-pixel-ratio: 9)
    @media (unknown) ¦ @media not (unknown) ¦ @media (unknown) or (width) ¦ @media ((width < 9px) or (not (height < 9px))) and (width)
    @supports (fill: red) ¦ @supports (fill: nonsense) ¦ @supports not (display: grid) ¦ @supports (color: oklch(50% .1 9)) and (--a: b)
    @supports (-moz-appearance: none) or (clip-path: circle()) ¦ @supports selector(:has(a)) ¦ @supports selector(:nonsense)
  `),
  (condition) => styled(`${condition} { .a { display: none } }`),
);

const COLOUR_LIST = list(`
  RebeccaPurple ¦ #F80 ¦ #12ab34ee ¦ #08fe ¦ rgb(300, 128, -5) ¦ rgba(10%, 50%, 90%, .9) ¦ rgb(255 none 50% / 90%) ¦ rgb(calc(100 + 55) 0 calc(50% * 2))
  hsl(.6turn 80% 40%) ¦ hsla(-30, 100%, 50%, 1) ¦ hsl(2rad 70 60) ¦ hwb(200grad 10% 30%) ¦ lab(50% 40 -50) ¦ lch(60 50% 130deg) ¦ oklab(.6 -25% .1)
  oklch(70% .15 50) ¦ oklch(.7 .35 150) ¦ color(srgb 1 .5 0) ¦ color(srgb-linear .1 .5 1) ¦ color(display-p3 .9 .4 .2) ¦ color(a98-rgb .3 .6 .2)
  color(prophoto-rgb .5 .3 .6) ¦ color(xyz .3 .2 .6) ¦ color(xyz-d50 .3 .4 .1) ¦ light-dark(orange, blue) ¦ LinkText ¦ CanvasText
  color-mix(in srgb, red 25%, blue) ¦ color-mix(in oklab, red, 30% yellow) ¦ color-mix(in hsl, red, blue) ¦ color-mix(in hsl longer hue, red, blue)
  color-mix(in oklch, white, blue) ¦ color-mix(in lch decreasing hue, orange 60%, teal 60%) ¦ color-mix(in srgb, #f008, blue)
  color-mix(in srgb, transparent 20%, teal)
  rgb(from orange b g r) ¦ hsl(from red calc(h + 200) s l) ¦ oklch(from teal l c calc(h - 90)) ¦ color(from orange srgb g r b) ¦ rgb(0 0 255 / 0)
  transparent
`);
export const COLOURS = [
  ...named(COLOUR_LIST, (colour) => framed(`<path d="M10 50.125h80" stroke="${colour}"/>`)),
  ...named(
    [
      '<linearGradient id="g"><stop stop-color="blue" stop-opacity="0"/></linearGradient><circle cx="50" cy="50" r="9" stroke="url(#g)"/>',
      '<linearGradient id="g" color="teal"><stop stop-color="currentColor"/></linearGradient><circle cx="50" cy="50" r="9" stroke="url(#g)"/>',
      '<circle cx="50" cy="50" r="9" stroke="url(#missing) blue"/>',
    ],
    framed,
  ),
];

export const LENGTHS = [
  ...named(
    list(`
      2em ¦ 2rem ¦ 5ch ¦ 30vw ¦ 40vh ¦ 35vmin ¦ 20dvmax ¦ 40Q ¦ 1.2cm ¦ 30PT ¦ 45% ¦ 4e1px ¦ calc(50% - 2 * (1em + 1px) / 3) ¦ min(90%, 3em)
      clamp(1in / 2, 5%, 70px)
      calc(40px * sin(60deg)) ¦ round(up, 33px, 10px) ¦ hypot(30px, 40px)
    `),
    (length) =>
      framed(
        `<g font-size="75%"><rect x="9" y="9" height="30" style="width:${length}"/><circle cx="${length}" cy="70" r="5"/></g>`,
        'width="200" height="100"',
      ),
  ),
  ...named(
    list(`
      circle{r:20px;cx:60%;cy:40} ¦ rect{x:2em;y:50%;width:40px;height:30px;rx:9px;ry:auto} ¦ path.p{d:path("M10 90Q50 0 90 90")} ¦ path.p{d:none}
      ellipse{rx:auto;ry:20px} ¦ line{x1:50px} ¦ use{x:30px} ¦ rect{font:italic 700 2.5em/2 serif;width:1em} ¦ :root{font-size:x-large} rect{width:2rem}
      .p{--d:path("M9 9L80 30");d:var(--d)}
    `),
    (css) =>
      framed(
        `<style>${css}</style><circle cx="30" cy="30" r="9"/><rect x="50" y="10" width="20" height="9"/><path class="p" d="M10 80h30"/>
          <ellipse cx="70" cy="70" rx="9" ry="5"/><line id="l" x1="5" y1="60" x2="20" y2="50"/><use href="#l" y="9"/>`,
      ),
  ),
];

const FLAG = 'M30 30h30l-9 9l9 9h-30v15';
export const TRANSFORMS = [
  ...named(
    list(`
      transform:translate(10%, 1em) ¦ transform:rotate(.05turn) scale(80%, 1.2) ¦ transform:skew(10deg, -.2rad) ¦ transform:matrix(1, .2, -.3, 1, 9, 0)
      transform:none ¦ transform:translate3d(9px, 5px, 7px) rotateZ(9deg) scale3d(1, .8, 2) ¦ transform:rotateY(40deg) rotateX(30deg)
      -webkit-transform:translateY(-5mm)
      transform:rotate3d(1, 2, 3, 30deg) ¦ translate:10px -20%;rotate:15deg;scale:.8 1.1 ¦ rotate:y 45deg ¦ transform:rotate(40deg);transform-origin:center
      transform:scale(.5);transform-origin:bottom right ¦ transform:scale(.5);transform-origin:calc(100% - 9px) top 5px
      transform:rotate(90deg);transform-origin:center;transform-box:fill-box ¦ transform:translate(50%, -50%) scale(.7);transform-box:fill-box
      scale:-1 1;transform-origin:right;transform-box:stroke-box
    `),
    (css) =>
      framed(
        `<path id="f" d="${FLAG}" transform="translate(5)" style="${css}"/><g style="${css}" stroke="blue"><circle cx="40" cy="40" r="5"/>
          <rect x="45" y="45" width="9" height="9" stroke="none" transform="rotate(9)"/></g>`,
      ),
  ),
  ...named(['<use href="#f" x="20"', '<svg x="20" viewBox="0 0 120 120"'], (start) =>
    framed(
      `<defs><path id="f" d="${FLAG}"/></defs>${start} style="transform-box:fill-box;transform-origin:center;
        rotate:30deg">${start.includes('use') ? '</use>' : '<use href="#f"/></svg>'}`,
    ),
  ),
];

const RING = '<circle cx="40" cy="20" r="15"/><path d="M-9 9L50 30"/>';
export const VIEWPORTS = named(
  [
    `<symbol id="s" viewBox="0 0 40 40">${RING}</symbol><use href="#s" x="20" y="20" width="60" height="60"/>`,
    `<symbol id="s" viewBox="0 0 40 40">${RING}</symbol><use href="#s" x="10" y="20" width="70" height="45" transform="rotate(9)"/>`,
    `<symbol id="s" x="20" y="9" width="40" height="25">${RING}</symbol><use href="#s"/><use href="#s" y="40" width="30"/>`,
    `<style>symbol{overflow:visible}</style><symbol id="s">${RING}</symbol><use href="#s" x="20" width="30" height="9"/>`,
    `<defs><svg id="s" width="9" height="25">${RING}</svg></defs><use href="#s" x="20" y="20" width="40"/>`,
    ...[
      '',
      'overflow="auto"',
      'overflow="scroll"',
      'style="overflow:visible"',
      'style="overflow:initial"',
    ].map((overflow) => `<svg x="20" y="20" width="40%" height="25" ${overflow}>${RING}</svg>`),
    `<svg x="20" y="20" width="60" height="25" viewBox="0 0 45 45" preserveAspectRatio="xMidYMid slice">${RING}</svg>`,
    `<svg x="20" y="20" width="45" height="60"><svg y="9" width="70" height="20">${RING}</svg></svg>`,
    `<svg x="20" width="0" height="30">${RING}</svg>`,
    `<switch><path d="M9 9h50" systemLanguage="xx"/><path d="M9 20h50" requiredExtensions="urn:x"/><path d="M9 30h50"/><path d="M9 40h50"/></switch>`,
  ],
  framed,
);

const marked = (marker: string, shapes: string) =>
  `<marker id="m" markerWidth="20" markerHeight="20" refX="4" refY="8" ${marker}><path d="M1 1L17 8L1 15" fill="none" stroke="context-stroke"/></marker>
    <g style="marker:url(#m)" stroke="blue">${shapes}</g>`;
export const MARKERS = named(
  [
    marked('orient="auto"', '<path d="M15 20h25q20 0 20 20a15 9 30 0 1 20 30c-9 9-30 9-40 0"/>'),
    marked('orient="auto"', '<path d="M20 20h30v25zM60 60l20 9"/><polygon points="20,60 45,65 25,85"/>'),
    marked(
      'orient="auto-start-reverse"',
      '<line x1="20" y1="20" x2="70" y2="30"/><polyline points="80,60 50,80 20,60"/><rect x="40" y="40" width="9" height="9"/>',
    ),
    marked('orient=".1turn" markerUnits="userSpaceOnUse" viewBox="0 0 12 16"', '<path d="M30 30L60 60"/>'),
    marked('viewBox="0 0 9 9" overflow="visible"', '<path d="M30 30L60 60" marker-start="none"/>'),
  ],
  framed,
);

const GRID = `<path d="${[20, 30, 40, 50, 60, 70, 80].map((at) => `M10 ${at}H90M${at} 16V84`).join('')}"`;
export const CLIPS = [
  ...named(
    list(`
      inset(0 50% 0 0) ¦ inset(5px 15% 25px) ¦ inset(5% round 30px 0 / 20px) ¦ inset(5px round 90px) ¦ inset(60%) ¦ rect(5px 70% auto 15px)
      xywh(5px 9% 50% 35px round 9px)
      circle() ¦ circle(35% at 25px 40%) ¦ circle(farthest-side at right 25px bottom 25px) ¦ circle(25px at top) ¦ ellipse(45% 25% at center) ¦ ellipse()
      polygon(50% 0, 100% 90%, 0 90%) ¦ polygon(evenodd, 0 5px, 75px 5px, 75px 55px, 25px 55px, 25px 25px, 55px 25px, 55px 45px, 0 45px)
      path("M5 5h60L35 57z") ¦ path(evenodd, "M5 5h70v50H5zM25 15h30v30H25z") ¦ circle(35px at 0 0) view-box ¦ fill-box circle(25%) ¦ view-box ¦ none
    `),
    (shape) => framed(`${GRID} style='clip-path:${shape}'/>`),
  ),
  ...named(
    [
      `<g clip-path="circle(38%)" transform="rotate(9 50 50)">${GRID}/><rect x="5" y="5" width="9" height="9" stroke="none"/></g>`,
      ...[
        '',
        'stroke-linecap="square"',
        'stroke-linejoin="round" stroke-linecap="round"',
        'stroke-miterlimit="1"',
      ].map(
        (nib) =>
          `<g style="clip-path:inset(22%)"><path d="M12 50H88M50 12V88"/><path d="M15 9L85 20L60 90" stroke="#0000" stroke-width="16" ${nib}/></g>`,
      ),
      `<clipPath id="c"><circle cx="35" cy="45" r="19"/><use href="#r" x="9"/></clipPath><defs><rect id="r" x="45" y="35" width="22" height="30"/>
        </defs>${GRID} clip-path="url('#c')"/>`,
      `<clipPath id="d"><rect width="55" height="99"/></clipPath><clipPath id="c" clip-path="url(#d)"><circle cx="50" cy="50" r="27"/>
        </clipPath>${GRID} clip-path="url(#c)"/>`,
      `<clipPath id="c"><circle cx="50" cy="50" r="27" style="clip-path:inset(0 40% 0 0)"/><rect x="65" y="25" width="9" height="9"/>
        </clipPath>${GRID} clip-path="url(#c)"/>`,
      `<g clip-rule="evenodd"><clipPath id="c"><path d="M15 25h70v50H15zM35 35h30v30H35z"/><rect width="99" height="99" visibility="hidden"/></clipPath>
        </g>${GRID} clip-path="url(#c)"/>`,
      `<clipPath id="c" clipPathUnits="objectBoundingBox" transform="translate(3)"><circle cx=".5" cy=".5" r=".4"/></clipPath>
        <g clip-path="url(#c)">${GRID} clip-path="inset(0 45% 0 0)"/></g>`,
      `<clipPath id="c" display="none"><circle r="9"/></clipPath>${GRID} clip-path="url(#c)"/>`,
      `<clipPath id="c"><g><circle r="99"/></g></clipPath>${GRID} clip-path="url(#c)"/>`,
      `<clipPath id="c"><rect width="45" height="45"/></clipPath><svg x="9" viewBox="0 0 120 120" clip-path="url(#c)">${GRID}/></svg>`,
      `<clipPath id="c"><circle cx="40" cy="50" r="20"/><circle cx="60" cy="50" r="20"/></clipPath>
        <rect x="5" y="5" width="90" height="90" fill="blue" stroke="none" clip-path="url(#c)"/>`,
    ],
    framed,
  ),
];

/** Mistakes that the browser ignores. The reader ignores them too, and warns. */
export const MISTAKES = named(
  list(`
    .a{stroke:blue;stroke:nonsense} ¦ .a{display:none;display:nonsense} ¦ .a,:nonsense{stroke:blue} .b{stroke:lime} ¦ .a >{stroke:blue} ¦ .a{stroke:f00f}
    .a{stroke:blue;stroke:var(--missing)} ¦ .a{--w:9px;stroke:blue;stroke:var(--w)} ¦ .a{transform:rotate(9)} ¦ .a{stroke:url(#missing)}
    .a{clip-path:url(#missing)}
    .a{stroke:constructor} ¦ .a{clip-path:circle(1px 2px)} ¦ .a{translate:calc(9px + 9)}
  `),
  styled,
);
