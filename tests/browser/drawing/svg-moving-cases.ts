// SVG files that move. No shape hides another, since a beam would draw both, and lines are thin, since a beam has no width.

const XMLNS = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"';

export const pageOf = (inside: string) =>
  `<svg ${XMLNS} viewBox="0 0 100 100" fill="none" stroke="#000" stroke-width=".4">${inside}</svg>`;

/** No turn or mirror of it is the same. */
export const FLAG = 'M0 0v-18l14 4-9 5';
/** In pixels, however it is scaled. */
export const THIN = 'vector-effect="non-scaling-stroke" stroke-width="1.2"';
const flag = (inside: string, attributes = '') => `<path d="${FLAG}" ${THIN} ${attributes}>${inside}</path>`;
const centred = (inside: string) => `<g transform="translate(50 50)">${inside}</g>`;
const ball = (inside: string, attributes = '') =>
  `<circle cx="30" cy="40" r="9" ${attributes}>${inside}</circle>`;
const across = (attributes: string) => ball(`<animate attributeName="cx" ${attributes}/>`);
const turned = (attributes: string, own = '') =>
  centred(flag(`<animateTransform attributeName="transform" dur="2s" ${attributes}/>`, own));
const moved = (attributes: string, inside = '') =>
  flag(`<animateMotion dur="2s" ${attributes}>${inside}</animateMotion>`);
const ROAD = 'M20 70C20 10 50 30 55 50S80 90 80 30';
const SPLINES = 'calcMode="spline" keySplines=".4 0 .2 1; 0,.8,.5,1"';

/** Each is a name, what is on the page, and the seconds within which it is compared. */
type Case = [name: string, inside: string, seconds?: number];
const filesOf = (cases: Case[]) =>
  cases.map(([name, inside, seconds = 2]) => ({ name, file: pageOf(inside), seconds }));

export const VALUES = filesOf([
  ['values', across('values=" 20 ; 80;50%;" dur="2s"')],
  ['from and to', across('from="20" to="5em" dur="2s"')],
  ['to', across('to="80" dur="2s"')],
  ['by', across('by="40" dur="2s"')],
  ['from and by', across('from="70" by="-40" dur="2s"')],
  ['keyTimes', across('values="20;80;50" keyTimes="0;.2;1" dur="2s"')],
  ['keySplines', across(`values="20;80;50" keyTimes="0;.6;1" ${SPLINES} dur="2s"`)],
  ['keySplines alone', across(`values="20;80;50" ${SPLINES} dur="2s"`)],
  [
    'a spline from and to',
    across('from="20" to="80" calcMode="spline" keyTimes="0;1" keySplines=".8 0 1 1" dur="2s"'),
  ],
  ['a spline with no keyTimes', across('from="20" to="80" calcMode="spline" keySplines=".8 0 1 1" dur="2s"')],
  ['discrete', across('values="20;80;50" calcMode="discrete" dur="2s"')],
  ['discrete keyTimes', across('values="20;80;50" keyTimes="0;.1;.8" calcMode="discrete" dur="2s"')],
  ['discrete to', across('to="80" calcMode="discrete" dur="2s"')],
  ['paced', across('values="20;30;80;60" calcMode="paced" dur="2s"')],
  ['additive', across('values="0;40" additive="sum" dur="2s"')],
  ['accumulate', across('values="10;25" accumulate="sum" repeatCount="4" dur=".5s"')],
  [
    'two at once',
    ball(
      '<animate attributeName="cx" by="20" begin=".5s" dur="1.5s"/><animate attributeName="cx" values="60;20" dur="2s"/>',
    ),
  ],
  ['href', `${ball('', 'id="b"')}<animate xlink:href="#b" attributeName="r" to="25" dur="2s"/>`],
  ['over a style', ball('<animate attributeName="r" from="30" to="9" dur="2s"/>', 'style="r:4px"')],
  [
    'a rectangle',
    `<rect x="9" y="9" width="30" height="60"><animate attributeName="width" to="80" dur="2s"/><animate attributeName="rx" values="0;25" dur="2s"/></rect>`,
  ],
  ['a line', '<line x1="9" y1="9" x2="90" y2="20"><animate attributeName="y2" to="90" dur="2s"/></line>'],
  [
    'd',
    '<path><animate attributeName="d" dur="2s" values="M10 10C40 0 60 40 90 20S50 90 30 60h-9z;m20 30c0 40 30 0 50 -20s20 60 -20 70H9z"/></path>',
  ],
  [
    'd with arcs',
    '<path d="M20 50A20 20 0 0 1 60 50"><animate attributeName="d" dur="2s" to="M10 70A50 30 20 0 1 90 60"/></path>',
  ],
  [
    'd that cannot morph',
    '<path><animate attributeName="d" dur="2s" values="M10 10L90 20;M10 90Q50 0 90 90;M9 9V90"/></path>',
  ],
  [
    'points',
    '<polygon points="10,10 90,20 40,80"><animate attributeName="points" dur="2s" to="30,60 60,10 90,90"/></polygon>',
  ],
  ['viewBox', `${ball('')}<animate attributeName="viewBox" dur="2s" to="20 25 40 40"/>`],
  ['visibility', ball('<animate attributeName="visibility" values="hidden;visible;hidden" dur="2s"/>')],
  [
    'display',
    `<g display="none"><set attributeName="display" to="inline" begin=".7s" dur="1s"/>${across('to="80" dur="2s"')}</g>`,
  ],
  ['opacity', ball('<animate attributeName="opacity" values="1;.5;1" dur="2s"/>')],
  [
    'colour',
    '<g stroke="none" fill="red"><animate attributeName="fill" values="red;#0f8;blue" dur="2s"/><circle cx="30" cy="30" r="20"/><circle cx="70" cy="70" r="20" fill="#ff0"/></g>',
  ],
  [
    'currentColor',
    '<g color="red"><animate attributeName="color" to="lime" dur="2s"/><circle cx="30" cy="30" r="20" stroke="none" fill="currentColor"/></g>',
  ],
  [
    'a gradient',
    '<linearGradient id="g"><stop stop-color="red"><animate attributeName="stop-color" to="blue" dur="2s"/></stop></linearGradient><circle cx="30" cy="30" r="20" stroke="none" fill="url(#g)"/>',
  ],
  [
    'a clip',
    '<clipPath id="c"><rect height="100" width="9"><animate attributeName="width" to="99" dur="2s"/></rect></clipPath><circle cx="50" cy="50" r="45" clip-path="url(#c)"/>',
  ],
  [
    'copies',
    `<defs>${ball('<animate attributeName="r" to="2" dur="2s"/>', 'id="b"')}</defs><use href="#b"/><use href="#b" x="30"><animate attributeName="y" by="40" dur="2s"/></use>`,
  ],
  ['off the page', across('from="-20" to="120" dur="2s"')],
]);

const GOES = 'values="20;80"';
const second = (attributes: string) =>
  ball(`<animate attributeName="cy" values="60;90" ${attributes}/>`, 'transform="translate(9)"');

export const TIMING = filesOf([
  ['a late start, frozen', across(`${GOES} begin="500ms" dur="00:01" fill="freeze"`) + second('dur="2"')],
  ['an early start', across(`${GOES} begin="-.4s" dur="1s" repeatCount="indefinite"`), 5],
  ['a list of starts', across(`${GOES} begin="0s; .6s;1.5s" dur=".8s"`), 2.3],
  ['whenNotActive', across(`${GOES} begin="0s;.6s;1.2s" dur=".8s" restart="whenNotActive"`)],
  ['part of a repeat', across(`${GOES} dur=".6s" repeatCount="1.5" fill="freeze"`) + second('dur="2s"')],
  ['repeatDur', across(`${GOES} dur=".6s" repeatDur="1.4s" fill="freeze"`) + second('dur="2s"')],
  ['end', across(`${GOES} dur="2s" end="1s" fill="freeze"`) + second('dur="2s"')],
  ['min and max', across(`${GOES} dur="2s" max="1s"`) + second('dur="2s" end=".5s" min="2s"')],
  [
    'an end that follows another',
    across(`${GOES} dur=".7s" repeatCount="indefinite" end="b.begin+.2s" fill="freeze"`) +
      second('id="b" begin="1s" dur="1s"'),
  ],
  ['a chain', across(`id="a" ${GOES} dur=".8s" fill="freeze"`) + second('begin="a.end + 0.2s" dur="1s"')],
  [
    'a ring',
    across(`id="a" ${GOES} begin="0;b.end-0.25s" dur=".8s"`) + second('id="b" begin="a.begin+.3s" dur=".9s"'),
    9,
  ],
  ['its own end', across(`id="a" ${GOES} begin=".2s;a.end+.3s" dur=".7s" fill="freeze"`), 7],
  [
    'a ring of frozen values',
    ball(
      '<animate id="a" attributeName="cx" to="80" begin="0;b.end" dur=".6s" fill="freeze"/><animate id="b" attributeName="cx" to="20" begin="a.end" dur=".9s" fill="freeze"/>',
    ),
    8,
  ],
  [
    'periods that differ',
    across(`${GOES} dur="1.5s" repeatCount="indefinite"`) +
      second('begin=".3s" dur="2s" repeatCount="indefinite"'),
    20,
  ],
  ['turns that pile up', turned('type="rotate" values="0;90" accumulate="sum" repeatCount="indefinite"'), 20],
]);

export const TRANSFORMS = filesOf([
  ['translate', turned('type="translate" values="-30;20,30;0 -20"')],
  ['scale', turned('type="scale" values="1;2 .5"', 'transform="rotate(40)"')],
  ['rotate', turned('type="rotate" from="0 9 9" to="360 -9 0"')],
  ['skew', turned('type="skewX" to="50"') + turned('type="skewY" by="-50"', 'transform="translate(-30 30)"')],
  ['to, over its own', turned('type="translate" to="30 30"', 'transform="translate(-30 0)"')],
  ['scale by', turned('type="scale" by="2"')],
  [
    'a sum',
    centred(
      flag(
        '<animateTransform attributeName="transform" type="rotate" values="0;200" dur="2s" additive="sum"/><animateTransform attributeName="transform" type="scale" values="1;2 1" dur="2s" additive="sum"/>',
        'transform="translate(9)"',
      ),
    ),
  ],
  [
    'about an origin',
    `<rect x="30" y="40" width="40" height="20" transform-origin="center"><animateTransform attributeName="transform" type="rotate" values="0;90" dur="2s"/></rect>`,
  ],
  ['motion', moved(`path="${ROAD}"`)],
  ['rotate auto', moved(`path="${ROAD}" rotate="auto"`)],
  [
    'mpath',
    `<defs><path id="r" d="${ROAD}"/></defs>${moved('rotate="auto-reverse"', '<mpath xlink:href="#r"/>')}`,
  ],
  ['a fixed angle', moved(`path="${ROAD}" rotate="60"`)],
  ['keyPoints', moved(`path="${ROAD}" keyPoints="1;.2;.6" keyTimes="0;.3;1" calcMode="linear"`)],
  ['keyPoints and the default mode', moved(`path="${ROAD}" keyPoints="1;.2;.6" keyTimes="0;.3;1"`)],
  ['eased keyPoints', moved(`path="${ROAD}" keyPoints="0;.8;1" keyTimes="0;.5;1" ${SPLINES}`)],
  ['an eased path', moved(`path="${ROAD}" calcMode="spline" keyTimes="0;1" keySplines=".8 0 1 1"`)],
  ['a path in parts', moved('path="M20 30h50M20 80l40-9"')],
  ['motion by values', moved('values="20,30;30,30;70,80" rotate="auto"')],
  [
    'motion and a transform',
    flag('<animateMotion dur="2s" from="30,40" to="70,60" rotate="auto"/>', 'transform="scale(1.5 1)"'),
  ],
]);

const RING = 'cx="50" cy="50" r="40"';
const drawnOn = '<animate attributeName="stroke-dashoffset" from="1" to="0" dur="2s"/>';

export const DASHES = filesOf([
  [
    'drawn on',
    `<path d="${ROAD}" stroke-dasharray="160"><animate attributeName="stroke-dashoffset" from="160" to="0" dur="2s"/></path>`,
  ],
  [
    'pathLength',
    `<g stroke-dasharray="1">${drawnOn}<circle ${RING} pathLength="1"/><rect x="30" y="35" width="40" height="30" rx="6" pathLength="1"/><ellipse cx="50" cy="50" rx="9" ry="6" pathLength="1"/></g>`,
  ],
  ['each part anew', `<path d="M9 9H90M9 30H50V90z" pathLength="1" stroke-dasharray="1">${drawnOn}</path>`],
  [
    'a gap that closes in a straight line',
    '<path d="M50 9H90V90H9V9z" stroke-dasharray="324"><animate attributeName="stroke-dashoffset" values="324;0" dur=".5s"/></path>',
    0.53,
  ],
  [
    'marching',
    `<polygon points="9,9 90,20 50,90" stroke-dasharray="12,5 8%"><animate attributeName="stroke-dashoffset" to="-50" dur="2s"/></polygon>`,
  ],
  [
    'a pattern that changes',
    `<circle ${RING}><animate attributeName="stroke-dasharray" values="0 150;90 30" dur="2s"/></circle>`,
  ],
  [
    'patterns of two lengths',
    `<circle ${RING}><animate attributeName="stroke-dasharray" values="20;90 30" dur="2s"/></circle>`,
  ],
]);

const keyed = (frames: string, style = 'animation:k 2s linear', attributes = '') =>
  `<style>@keyframes k{${frames}} path{${style}}</style>${centred(flag('', attributes))}`;
const SLIDE = 'from{transform:translate(-40px)}to{transform:translate(30px,20px)}';
const from = (first: string, last: string) => keyed(`from{transform:${first}}to{transform:${last}}`);
const timed = (animation: string) => keyed(SLIDE, `animation:${animation}`) + second('dur="2s"');

export const CSS = filesOf([
  ...[
    '',
    'ease-in',
    'ease-out',
    'ease-in-out',
    'cubic-bezier(.3,-.4,.6,1.4)',
    'steps(3)',
    'steps(3,start)',
    'steps(4,jump-none)',
    'steps(2,jump-both)',
    'linear(0,.8 20% 40%,.3,1)',
  ].map((easing): Case => [`easing ${easing}`, timed(`k 2s ${easing}`)]),
  ...[
    '.8s .5s',
    '.8s 500ms both',
    '.8s .5s backwards reverse',
    '.5s 2.5 alternate forwards',
    '.6s -.2s 3 alternate-reverse',
    '2s -1s paused',
  ].map((timing): Case => [timing, timed(`${timing} k`)]),
  ['endless, late', keyed(SLIDE, 'animation:k .7s .4s infinite alternate'), 9],
  [
    'longhands',
    keyed(
      SLIDE,
      '--d:.3s;animation-delay:9s;animation:k 9s;animation-duration:calc(2s - var(--d));animation-delay:var(--d);animation-direction:reverse',
    ),
  ],
  [
    'several',
    `<style>@keyframes j{50%{rotate:170deg;scale:2 1}}</style>${keyed('to{translate:20px -10%}', 'animation-name:k,j;animation-duration:2s,1s;animation-iteration-count:1,2')}`,
  ],
  [
    'the later wins',
    `<style>@keyframes j{to{transform:scale(2)}}</style>${keyed(SLIDE, 'animation:k 2s,j 1s .5s')}`,
  ],
  [
    'keys with their own easing',
    keyed(
      '0%,100%{transform:none;animation-timing-function:ease-in}30%{transform:translateY(40px);animation-timing-function:steps(2)}60%{opacity:1}',
    ),
  ],
  ['from its own style', keyed('to{transform:rotate(400deg)}', 'transform:rotate(30deg);animation:k 2s')],
  ['from its attribute', keyed('to{transform:rotate(400deg)}', undefined, 'transform="rotate(30)"')],
  ['important', keyed(SLIDE + '50%{rotate:90deg}', 'transform:scale(2)!important;animation:k 2s')],
  [
    'a box',
    keyed(
      'to{transform:translate(100%,50%) rotate(1turn);transform-origin:0 0}',
      'transform-box:fill-box;transform-origin:center;animation:k 2s',
    ),
  ],
  ['lists of two lengths', from('translateX(9px)', 'translateY(20px) rotate(300deg) scale(2)')],
  [
    'lists that differ',
    from('translate(9px) rotate(100deg) scale(2)', 'translate(-9px) scale(1,2) rotate(340deg)'),
  ],
  ['matrices', from('matrix(1,.5,-1,1,9,9)', 'matrix(-1.5,0,.3,1,-20,0)')],
  ['skews', from('skewX(40deg)', 'skewX(-50deg)')],
  ['skews that differ', from('skewX(50deg)', 'skewY(-50deg)')],
  ['a flip', from('rotateY(0) scale(2)', 'rotateY(360deg) scale(2)')],
  ['visibility', keyed('0%,40%{visibility:hidden}70%{visibility:visible}to{visibility:hidden}')],
  [
    'colour and opacity',
    `<style>@keyframes k{from{fill:red}to{fill:#08f;opacity:.6}}circle{stroke:none;animation:k 2s}</style>${ball('')}`,
  ],
  [
    'geometry',
    `<style>@keyframes k{to{r:30px;cx:60px}}@keyframes d{to{d:path("M9 9v80l9 5-9 0")}}circle{animation:k 2s}path{animation:d 2s}</style>${ball('')}${flag('')}`,
  ],
  [
    'patterns of two lengths',
    `<style>@keyframes k{from{stroke-dasharray:20}to{stroke-dasharray:90 30}}circle{animation:k 2s}</style><circle ${RING}/>`,
  ],
  [
    'a motion path',
    `<style>@keyframes k{to{offset-distance:100%}}path{offset-path:path("${ROAD}");animation:k 2s}</style>${flag('')}`,
  ],
  [
    'a motion path and an origin',
    `<style>@keyframes k{to{offset-distance:100%}}path{offset-path:path("${ROAD}");offset-rotate:20deg;transform-origin:9px -9px;animation:k 2s}</style>${flag('')}`,
  ],
]);

const bars = (write: (i: number) => string) => Array.from({ length: 8 }, (_, i) => write(i)).join('');
const LOADING = `<?xml version="1.0" encoding="utf-8"?>\n<svg ${XMLNS} style="margin: auto; display: block; shape-rendering: auto;" width="200px" height="200px" viewBox="0 0 100 100" preserveAspectRatio="xMidYMid">`;

/** In the style of popular programs and collections. */
export const PROGRAMS = [
  {
    name: 'loading.io, a ring',
    seconds: 5,
    file: `${LOADING}<circle cx="50" cy="50" fill="none" stroke="#e15b64" stroke-width="0.5" r="35" stroke-dasharray="164.93361431346415 56.97787143782138">
  <animateTransform attributeName="transform" type="rotate" repeatCount="indefinite" dur="1.0204081632653061s" values="0 50 50;360 50 50" keyTimes="0;1"></animateTransform>
</circle><!-- generated --></svg>`,
  },
  {
    name: 'loading.io, fading bars',
    seconds: 5,
    file: `${LOADING}${bars(
      (
        i,
      ) => `<g transform="rotate(${45 * i} 50 50)"><rect x="47" y="14" rx="3" ry="6" width="6" height="18" fill="#fe718d">
  <animate attributeName="opacity" values="1;0.4" keyTimes="0;1" dur="1s" begin="${(i - 7) / 8}s" repeatCount="indefinite"></animate></rect></g>`,
    )}</svg>`,
  },
  {
    name: 'SVGator',
    seconds: 6,
    file: `<svg id="eA1" ${XMLNS} viewBox="0 0 300 200" shape-rendering="geometricPrecision" text-rendering="geometricPrecision"><style><![CDATA[
#eA2_to {animation: eA2_to__to 3000ms linear infinite normal forwards}@keyframes eA2_to__to { 0% {offset-distance: 0%;animation-timing-function: cubic-bezier(0.42,0,0.58,1)} 66.666667% {offset-distance: 100%} 100% {offset-distance: 100%}}
#eA2_tr {animation: eA2_tr__tr 3000ms linear infinite normal forwards}@keyframes eA2_tr__tr { 0% {transform: rotate(0deg)} 100% {transform: rotate(270deg)}}
#eA3_ts {animation: eA3_ts__ts 3000ms linear infinite normal forwards}@keyframes eA3_ts__ts { 0% {transform: translate(240px,150px) scale(0.4,0.4)} 50% {transform: translate(240px,150px) scale(1,1.2)} 100% {transform: translate(240px,150px) scale(0.4,0.4)}}
#eA4 {animation-name: eA4__m, eA4_s_do;animation-duration: 3000ms;animation-delay:0s, 0s;animation-fill-mode: forwards;animation-timing-function: linear;animation-direction: normal;animation-iteration-count: infinite;}
@keyframes eA4__m { 0% {d: path('M20,180C60,120,120,190,180,170')} 100% {d: path('M20,150C60,190,120,130,180,190')}}@keyframes eA4_s_do { 0% {stroke-dashoffset: 150} 80% {stroke-dashoffset: 0} 100% {stroke-dashoffset: 0}}
]]></style><g id="eA2_to" style="offset-path:path('M40,60C90,10,170,110,250,50');offset-rotate:0deg"><g id="eA2_tr" transform="rotate(0)"><rect width="40" height="24" rx="0" ry="0" transform="translate(-20,-12)" fill="#d2dbed" stroke-width="0"/></g></g>
<g id="eA3_ts" transform="translate(240,150) scale(0.4,0.4)"><ellipse rx="30" ry="30" transform="translate(0,0)" fill="#f80" stroke-width="0"/></g>
<path id="eA4" d="M20,180C60,120,120,190,180,170" fill="none" stroke="#3f5787" stroke-width="1.2" stroke-dashoffset="150" stroke-dasharray="175"/></svg>`,
  },
  {
    name: 'SVG Artista',
    seconds: 1.8,
    file: `<svg ${XMLNS} viewBox="0 0 120 60"><style>@-webkit-keyframes animate-svg-stroke-1{0%{stroke-dashoffset:142px;stroke-dasharray:142px}100%{stroke-dashoffset:0;stroke-dasharray:142px}}
@keyframes animate-svg-stroke-1{0%{stroke-dashoffset:142px;stroke-dasharray:142px}100%{stroke-dashoffset:0;stroke-dasharray:142px}}
@keyframes animate-svg-fill-1{0%{fill:transparent}1%,100%{fill:rgb(0, 150, 255)}}
.svg-elem-1{-webkit-animation:animate-svg-stroke-1 1s cubic-bezier(0.47, 0, 0.745, 0.715) 0s both;animation:animate-svg-stroke-1 1s cubic-bezier(0.47, 0, 0.745, 0.715) 0s both,animate-svg-fill-1 0.7s 1.1s both}</style>
<path d="M30 10h40v30H30z" stroke="#0096ff" stroke-width=".5" class="svg-elem-1"/></svg>`,
  },
  {
    name: 'a Material spinner',
    seconds: 15,
    file: `<svg ${XMLNS} width="24" height="24" viewBox="0 0 24 24" stroke="#000"><style>.a{transform-origin:center;animation:b 2s linear infinite}.a circle{stroke-linecap:round;animation:c 1.5s ease-in-out infinite}
@keyframes b{100%{transform:rotate(360deg)}}@keyframes c{0%{stroke-dasharray:2 150;stroke-dashoffset:0}47.5%{stroke-dasharray:42 150;stroke-dashoffset:-16}95%,100%{stroke-dasharray:42 150;stroke-dashoffset:-57}}</style>
<g class="a"><circle cx="12" cy="12" r="9.5" fill="none" stroke-width=".1"/></g></svg>`,
  },
  {
    name: 'bouncing dots',
    seconds: 6,
    file: `<svg ${XMLNS} width="24" height="24" viewBox="0 0 24 24">${[
      'id="spinner_a" begin="0;spinner_c.end+0.25s"',
      'begin="spinner_a.begin+0.1s"',
      'id="spinner_c" begin="spinner_a.begin+0.2s"',
    ]
      .map(
        (timing, i) =>
          `<circle cx="${4 + 8 * i}" cy="12" r="3"><animate ${timing} attributeName="cy" calcMode="spline" dur="0.6s" values="12;6;12" keySplines=".33,.66,.66,1;.33,0,.66,.33"/></circle>`,
      )
      .join('')}</svg>`,
  },
];
