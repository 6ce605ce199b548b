// Small SVG files in the style of popular programs. No shape hides another, since a beam would draw both.

const XMLNS = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"';

export const PROGRAMS = Object.entries({
  Inkscape: `<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<svg width="100mm" height="80mm" viewBox="0 0 100 80" version="1.1" ${XMLNS} xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape">
  <defs id="defs1">
    <inkscape:path-effect effect="spiro" id="effect1" />
    <linearGradient id="swatch" inkscape:swatch="solid"><stop style="stop-color:#0066ff;stop-opacity:1;" offset="0" /></linearGradient>
    <linearGradient xlink:href="#swatch" id="used" gradientUnits="userSpaceOnUse" />
    <marker style="overflow:visible" id="Arrow" refX="0" refY="0" orient="auto-start-reverse" markerWidth="1" markerHeight="1"
      viewBox="0 0 1 1" preserveAspectRatio="xMidYMid">
      <path style="fill:none;stroke:context-stroke;stroke-width:1;stroke-linecap:butt" d="M 12,-9 0,0 12,9" transform="rotate(180)" />
    </marker>
    <clipPath clipPathUnits="userSpaceOnUse" id="clip"><rect style="fill:none;stroke:#000000" x="50" y="50" width="25" height="40" /></clipPath>
  </defs>
  <g inkscape:groupmode="layer" style="display:none"><rect width="90" height="70" /></g>
  <g inkscape:groupmode="layer" transform="translate(-2,-10)">
    <path style="font-variation-settings:normal;fill:none;stroke:#ff6600;stroke-width:0.4;stroke-dasharray:none;marker-start:url(#Arrow);
      marker-end:url(#Arrow);-inkscape-stroke:none;stop-color:#000000" d="m 10,30 c 20,-20 50,20 80,-5" />
    <ellipse style="font-size:medium;font-family:'Open Sans';opacity:1;fill:url(#used);fill-opacity:1;stroke:none;marker:none;
      paint-order:markers fill stroke" cx="25" cy="65" rx="15" ry="9" />
    <circle style="fill:none;stroke:#008000;stroke-width:0.264583px" cx="70" cy="68" r="14" clip-path="url(#clip)" />
  </g>
</svg>`,
  Illustrator: `<?xml version="1.0" encoding="utf-8"?>
<svg version="1.1" id="Layer_1" ${XMLNS} x="0px" y="0px" viewBox="0 0 200 200" style="enable-background:new 0 0 200 200;" xml:space="preserve">
<style type="text/css">
	.st0{clip-path:url(#SVGID_2_);fill:none;stroke:#E6007E;stroke-miterlimit:10;}
	.st1, .st2 { fill: #009FE3; }
	.st2{display:none;}
	.st3{clip-path:url(#SVGID_3_);}
</style>
<symbol id="Star" viewBox="-20 -20 40 40"><polygon class="st1" points="0,20 -20,-20 20,-10 	"/></symbol>
<g><defs><rect id="SVGID_1_" x="10" y="10" width="70" height="90"/></defs>
	<clipPath id="SVGID_2_"><use xlink:href="#SVGID_1_" style="overflow:visible;"/></clipPath>
	<circle class="st0" cx="65" cy="60" r="45"/></g>
<clipPath id="SVGID_3_"><path d="M30,130c20-20,60,0,50,30s-70,20-50-30z"/></clipPath>
<g class="st3"><rect x="5" y="110" class="st1" width="100" height="85"/></g>
<use xlink:href="#Star" width="40" height="40" x="-20" y="-20" transform="matrix(1.5 0 0 -1.5 150 140)" style="overflow:visible;"/>
<rect class="st2" width="200" height="200"/>
</svg>`,
  Figma: `<svg width="120" height="96" viewBox="0 0 120 96" fill="none" xmlns="http://www.w3.org/2000/svg">
<g clip-path="url(#clip0_4_9)">
<rect x="8.25" y="8.25" width="47.5" height="31.5" rx="7.75" stroke="#9747FF" style="stroke:#9747FF;
  stroke:color(display-p3 0.5922 0.2784 1.0000);stroke-opacity:1;" stroke-width="0.5"/>
<path fill-rule="evenodd" clip-rule="evenodd" d="M8 56H48V88H8V56ZM16 64V80H40V64H16Z" fill="#0ACF83"/>
<circle cx="24" cy="24" r="23.75" transform="matrix(-1 0 0 1 124 30)" stroke="black" style="stroke:black;stroke-opacity:1;" stroke-width="0.5"/>
</g>
<defs><clipPath id="clip0_4_9"><rect width="110" height="96" rx="9" fill="white" style="fill:white;fill-opacity:1;"/></clipPath></defs>
</svg>`,
  matplotlib: `<?xml version="1.0" encoding="utf-8" standalone="no"?>
<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "http://www.w3.org/Graphics/SVG/1.1/DTD/svg11.dtd">
<svg ${XMLNS} width="216pt" height="144pt" viewBox="0 0 216 144" version="1.1">
 <metadata><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"/></metadata>
 <defs><style type="text/css">*{stroke-linejoin: round; stroke-linecap: butt}</style></defs>
 <g id="figure_1"><g id="patch_1"><path d="M 0 144 L 216 144 L 216 0 L 0 0 z" style="fill: none"/></g>
  <g id="xtick_1"><defs><path id="m1" d="M 0 0 \nL 0 5.5 \n" style="stroke: #000000; stroke-width: 0.8"/></defs>
   <g><use xlink:href="#m1" x="60" y="118" style="stroke: #000000; stroke-width: 0.8"/></g>
   <g transform="translate(55 140) scale(0.15 -0.15)"><defs><path id="DejaVuSans-4c"
     d="M 600 4600 L 1300 4600 L 1300 600 L 3500 600 L 3500 0 L 600 0 z" transform="scale(0.015625)"/></defs><use xlink:href="#DejaVuSans-4c"/></g></g>
  <g id="line2d_1"><path d="M -400 90 L 60 80 L 100 -900 L 140 100 L 230 40" clip-path="url(#p1)"
    style="fill: none; stroke: #1f77b4; stroke-linecap: square"/></g>
  <g id="patch_2"><path d="M 27 17 L 27 118 L 194 118" style="fill: none; stroke: #000000; stroke-width: 0.8; stroke-linejoin: miter"/></g>
 </g>
 <defs><clipPath id="p1"><rect x="27" y="17" width="167" height="101"/></clipPath></defs>
</svg>`,
  svgo: `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24">
    <style>.b{fill:#07c}@media (prefers-color-scheme:dark){.b{fill:#fc0}.c{display:none}}</style>
    <path class="b" d="M7 2a5 5 0 100 10A5 5 0 007 2zm0 2.500.5.5L10 9H4z" fill-rule="evenodd"/>
    <path class="c" fill="currentColor" d="M14 14h8v8l-4-1.500-4 1.500z"/><path fill="none" d="M0 0h24v24H0z"/></svg>`,
  cairo: `<?xml version="1.0" encoding="UTF-8"?>
<svg ${XMLNS} width="144pt" height="144pt" viewBox="0 0 144 144" version="1.1">
<defs><g><symbol overflow="visible" id="glyph0-1"><path style="stroke:none;" d="M 2 0 L 2 -30 L 20 -30 L 20 -24 L 8 -24 L 8 0 Z M 2 0 "/></symbol></g>
<clipPath id="clip1"><path d="M 60 20 L 130 20 L 130 100 L 60 100 Z M 60 20 "/></clipPath></defs>
<g id="surface1"><g style="fill:rgb(80%,10%,10%);fill-opacity:1;"><use xlink:href="#glyph0-1" x="10" y="130"/></g>
<g clip-path="url(#clip1)" clip-rule="nonzero"><path style="fill:none;stroke-width:6;stroke:rgb(0%,39.99939%,0%);stroke-miterlimit:10;"
  d="M 100 100 C 900 2000 1000 0 1400 1200 " transform="matrix(0.1,0,0,-0.1,0,144)"/></g></g>
</svg>`,
  CorelDRAW: `<?xml version="1.0" encoding="UTF-8"?>
<svg ${XMLNS} xml:space="preserve" width="2in" height="2in" style="shape-rendering:geometricPrecision; fill-rule:evenodd; clip-rule:evenodd"
  viewBox="0 0 2000 2000">
 <defs><style type="text/css">
   <![CDATA[
    .str0 {stroke:#E31E24;stroke-width:7.87;stroke-miterlimit:22.9256}
    .fil0 {fill:none}
    .fil1 {fill:#2B2A29;fill-rule:nonzero}
   ]]>
  </style></defs>
 <g id="Layer_x0020_1"><metadata id="CorelCorpID_0Corel-Layer"/>
  <polygon class="fil0 str0" points="200,200 1500,300 700,900 "/><path class="fil1" d="M900 1200l800 0 0 600 -800 -200 0 -400z"/></g>
</svg>`,
  Mermaid: `<svg id="chart" width="100%" ${XMLNS} style="max-width: 200px;" viewBox="-8 -8 200 120" role="graphics-document document">
<style>#chart{font-family:"trebuchet ms",verdana;font-size:16px;fill:#333;}@keyframes dash{to{stroke-dashoffset:0;}
  }#chart .fast{animation:dash 20s linear infinite;}
#chart .node rect,#chart .node circle{fill:none;stroke:hsl(259.6, 59.8%, 57.9%);stroke-width:1px;}
  #chart .link{stroke:#333333;fill:none;stroke-dasharray:0;}#chart :root{--font:"trebuchet ms";}</style>
<g><marker id="end" viewBox="0 0 10 10" refX="0" refY="5" markerUnits="userSpaceOnUse" markerWidth="12" markerHeight="12" orient="auto">
  <path d="M 0 0 L 10 5 L 0 10 z"/></marker>
<path d="M60,25L75,25C100,25,100,75,120,75" class="link" style="" marker-end="url(#end)"/>
<g class="node" transform="translate(30, 25)"><rect style="" x="-30" y="-20" width="60" height="40"/></g><g class="node" transform="translate(158, 75)">
  <circle r="24"/></g></g></svg>`,
});
