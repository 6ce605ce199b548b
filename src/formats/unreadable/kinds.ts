// The kinds of file that people have and that cannot be read: how each is known, and what to do with it.
/* oxlint-disable no-control-regex -- Signatures hold control characters. */

export interface UnreadableKind {
  /** It follows "This is". */
  readonly what: string;
  readonly advice: string;
  /** The sound reader may be able to play one all the same. */
  readonly mayPlay?: boolean;
  /** It may be an SVG drawing, damaged or unusual, which the SVG reader can explain. */
  readonly mayBeSvg?: boolean;
  /** The first bytes of a file that is not text, one character for each. */
  readonly bytes?: RegExp;
  /** The start of a text file, or of one that begins as text. No patch may match it. */
  readonly text?: RegExp;
  /** The outermost element of XML. */
  readonly root?: RegExp;
  /** The paths in a zip file, one to a line. */
  readonly zipped?: RegExp;
  /** The endings of its name. They tell when the content does not, or among kinds with one signature. */
  readonly endings?: string;
  /** It has another kind's signature, so its ending must match as well. */
  readonly needsEnding?: boolean;
}

type Row = readonly [what: string, tests: Omit<UnreadableKind, 'what' | 'advice'>];

const advised = (advice: string, rows: readonly Row[]): UnreadableKind[] =>
  rows.map(([what, tests]) => ({ what, advice, ...tests }));
const playable = (kinds: UnreadableKind[]): UnreadableKind[] =>
  kinds.map((kind) => ({ ...kind, mayPlay: true }));

/** An ISO media file, by the brand that it gives first. */
const branded = (brands: string): RegExp => new RegExp(`^\\0[^]{3}ftyp(${brands})`);
const TIFF = /^(II[*+]\0|MM\0[*+])/;
const RAW_ENDINGS = 'dng cr2 cr3 crw nef nrw arw srf sr2 raf orf rw2 pef srw 3fr iiq x3f';

const PICTURES = advised('Export it as PNG or JPEG.', [
  ['a camera’s raw picture', { bytes: TIFF, endings: RAW_ENDINGS, needsEnding: true }],
  [
    'a camera’s raw picture',
    {
      bytes: /^(II\*\0[^]{4}CR|II(R[OS]|U\0)|MMOR|FUJIFILMCCD-RAW|FOVb|II\x1a\0\0\0HEAP|\0[^]{3}ftypcrx )/,
      endings: RAW_ENDINGS,
    },
  ],
  ['an AVIF picture', { bytes: branded('avi[fs]|m[is]f1[^]{4,24}avi[fs]'), endings: 'avif' }],
  ['a HEIC picture', { bytes: branded('he[iv][cxms]|m[is]f[12]'), endings: 'heic heif hif' }],
  ['a TIFF picture', { bytes: TIFF, endings: 'tif tiff' }],
  ['a BMP picture', { bytes: /^BM[^]{12}[\x0c\x10\x28\x34\x38\x40\x6c\x7c]\0\0\0/, endings: 'bmp' }],
  ['a Photoshop document', { bytes: /^8BPS\0[\x01\x02]/, endings: 'psd psb' }],
  ['a JPEG XL picture', { bytes: /^(\xff\x0a|\0\0\0\x0cJXL )/, endings: 'jxl' }],
  ['a JPEG 2000 picture', { bytes: /^(\0\0\0\x0cjP {2}|\xff\x4f\xff\x51)/, endings: 'jp2 j2k' }],
  ['a GIMP document', { bytes: /^gimp xcf /, endings: 'xcf' }],
  ['a Krita document', { zipped: /^maindoc\.xml$/m, endings: 'kra' }],
  ['an OpenRaster document', { zipped: /^stack\.xml$/m, endings: 'ora' }],
  ['a Procreate document', { zipped: /^Document\.archive$/m, endings: 'procreate' }],
  ['a Clip Studio document', { bytes: /^CSFCHUNK/, endings: 'clip' }],
  ['an Aseprite sprite', { bytes: /^[^]{4}\xe0\xa5[^]{6}[\x08\x10\x20]\0/, endings: 'aseprite' }],
  ['an OpenEXR picture', { bytes: /^v\/1\x01/, endings: 'exr' }],
  ['a Radiance HDR picture', { text: /^#\?(RADIANCE|RGBE)\n/, endings: 'hdr' }],
  ['a texture', { bytes: /^(DDS \x7c\0|\xabKTX )/, endings: 'dds ktx ktx2' }],
  ['an icon file', { bytes: /^(\0\0\x01\0[\x01-\x20]\0[^]{3}\0[\0\x01]\0|icns\0)/, endings: 'ico icns' }],
  ['a QOI picture', { bytes: /^qoif\0/, endings: 'qoi' }],
  ['a Netpbm picture', { text: /^P[1-6]\s+(#.*\n)*\d+ \d+\s/, endings: 'pbm pgm ppm pnm' }],
  ['a Targa picture', { endings: 'tga' }],
  ['a PCX picture', { endings: 'pcx' }],
]);

const DRAWINGS = [
  ...advised('Export it as SVG, with its text turned into outlines.', [
    ['an Adobe Illustrator drawing', { text: /^%(PDF-|!PS)/, endings: 'ai', needsEnding: true }],
    ['a PDF document', { text: /^%PDF-\d/, endings: 'pdf' }],
    ['an EPS drawing', { text: /^%!PS-Adobe-[\d.]+ EPSF/, bytes: /^\xc5\xd0\xd3\xc6/, endings: 'eps' }],
    [
      'a DXF drawing',
      {
        text: /^(\s*999\n.*\n)*\s*0\nSECTION\n *2\n(HEADER|CLASSES|TABLES|BLOCKS|ENTITIES)\n/,
        bytes: /^AutoCAD Binary DXF/,
        endings: 'dxf',
      },
    ],
    ['an AutoCAD drawing', { bytes: /^AC10\d\d\0/, endings: 'dwg' }],
    [
      'a CorelDRAW drawing',
      { bytes: /^RIFF[^]{4}CDR/, zipped: /^content\/(root\.dat|riffData\.cdr)$/m, endings: 'cdr' },
    ],
    ['an Affinity document', { bytes: /^\0\xffKA/, endings: 'afdesign afphoto afpub' }],
    ['a Figma document', { bytes: /^fig-kiwi/, zipped: /^canvas\.fig$/m, endings: 'fig' }],
    ['a Sketch document', { endings: 'sketch' }],
    ['a Windows metafile', { bytes: /^(\xd7\xcd\xc6\x9a|\x01\0\0\0[^]{36} EMF)/, endings: 'wmf emf' }],
  ]),
  ...advised('Use the drawing that it was made from, as SVG.', [
    ['an HPGL plotter file', { text: /^IN;\s*(SP\d|P[UAD][\d ;])/, endings: 'hpgl plt' }],
    ['G-code', { endings: 'gcode ngc' }],
  ]),
  ...advised('Export one frame of it as SVG or PNG.', [
    ['a Rive animation', { bytes: /^RIVE[\x01-\x0f]/, endings: 'riv' }],
    ['a Flash animation', { bytes: /^[FCZ]WS[\x01-\x1f]/, endings: 'swf' }],
    ['an After Effects project', { bytes: /^RIFX[^]{4}Egg!/, endings: 'aep' }],
  ]),
];

const MODELS = [
  ...advised('In Blender, export it as glTF or OBJ.', [
    ['a Blender file', { bytes: /^BLENDER([_-][vV]|\d\d-)/, endings: 'blend blend1' }],
  ]),
  ...advised('Export it as glTF, OBJ or STL. Blender can convert it.', [
    ['an FBX model', { bytes: /^Kaydara FBX Binary/, text: /^; FBX \d/, endings: 'fbx' }],
    ['a USDZ model', { zipped: /^.*\.usd[ac]?\n/, endings: 'usdz' }],
    ['a USD model', { bytes: /^PXR-USDC/, text: /^#usda \d/, endings: 'usd usda usdc' }],
    ['a PLY model', { text: /^ply\n(comment.*\n)*format (ascii|binary_)/, endings: 'ply' }],
    ['a COLLADA model', { root: /^COLLADA$/, endings: 'dae' }],
    ['an Alembic model', { bytes: /^Ogawa/, endings: 'abc' }],
  ]),
  ...advised('Export it as glTF, OBJ or STL.', [
    ['a 3MF model', { zipped: /^3D\/.*\.model$/m, endings: '3mf' }],
    ['an AMF model', { root: /^amf$/, endings: 'amf' }],
    ['a STEP model', { text: /^ISO-10303-21;\s*HEADER;/, endings: 'step stp' }],
    ['an IGES model', { endings: 'iges igs' }],
    ['an X3D or VRML model', { root: /^X3D$/, text: /^#(VRML|X3D) V\d/, endings: 'x3d wrl' }],
    ['an OFF model', { text: /^OFF\s+\d+ \d+ \d+/, endings: 'off' }],
    ['a Rhino model', { bytes: /^3D Geometry File Format/, endings: '3dm' }],
    ['a SketchUp model', { bytes: /^\xff\xfe\xff\x0eS\0k\0e\0t\0c\0h/, endings: 'skp' }],
    ['a 3ds Max model', { endings: '3ds max' }],
    ['a Cinema 4D scene', { bytes: /^.C4DC4D6/, endings: 'c4d' }],
    ['a Maya scene', { bytes: /^FOR[48][^]{4,12}Maya/, endings: 'mb' }],
    ['a CAD document', { endings: 'f3d fcstd sldprt sldasm' }],
    ['a bare Draco mesh', { bytes: /^DRACO[\x01\x02]/, endings: 'drc' }],
  ]),
  ...advised('Use the .obj file that came with it.', [
    ['a model’s list of materials', { text: /^(#.*\n|\n)*newmtl \w/, endings: 'mtl' }],
  ]),
];

const FONTS = advised('Convert it to TTF or OTF.', [
  [
    'a PostScript Type 1 font',
    { text: /^%!(PS-AdobeFont|FontType1)/, bytes: /^\x80\x01[^]{4}%!/, endings: 'pfb pfa' },
  ],
  ['an Embedded OpenType font', { bytes: /^[^]{8}[\0-\x02]\0[\x01\x02]\0[^]{22}LP/, endings: 'eot' }],
  ['a Mac font suitcase', { endings: 'dfont' }],
  ['a bitmap font', { text: /^STARTFONT \d/, bytes: /^\x01fcp/, endings: 'bdf pcf fon' }],
]);

const VIDEO: UnreadableKind = {
  what: 'an older kind of video',
  advice: 'Convert it to MP4 or WebM.',
  bytes: new RegExp(
    [
      /^(RIFF[^]{4}AVI |FLV\x01)/,
      // MPEG's program and transport streams.
      /^(\0\0\x01[\xb3\xba]|(G[^]{187}){4})/,
      // Windows Media, with a track of video.
      /^\x30\x26\xb2\x75[^]*\xc0\xef\x19\xbc/,
    ]
      .map(({ source }) => source)
      .join('|'),
  ),
  endings: 'avi wmv flv mpg mpeg mts m2ts',
};

const SOUNDS = [
  ...advised('Export its notes as a MIDI file, or its sound as WAV.', [
    [
      'a musical score',
      {
        root: /^(score-(part|time)wise|museScore)$/,
        zipped: /\.mscx$/m,
        endings: 'mscz mxl musicxml',
      },
    ],
  ]),
  ...advised('Export its sound as WAV or FLAC.', [
    ['an Ableton Live set', { root: /^Ableton$/, endings: 'als' }],
    ['a music project', { bytes: /^FLhd/, text: /^<REAPER_PROJECT/, endings: 'flp rpp aup3 cpr' }],
    ['an osci-render project', { endings: 'osci' }],
    [
      'a tracker module',
      { bytes: /^(Extended Module: |IMPM|[^]{44}SCRM|[^]{1080}M\.K\.)/, endings: 'xm s3m' },
    ],
    ['a SoundFont', { bytes: /^RIFF[^]{4}sfbk/, endings: 'sf2' }],
  ]),
  VIDEO,
  ...playable(
    advised('Convert it to WAV or FLAC.', [
      ['a Windows Media (WMA) file', { bytes: /^\x30\x26\xb2\x75/, endings: 'wma' }],
      ['a Core Audio (CAF) file', { bytes: /^caff\0/, endings: 'caf' }],
      ['an AMR recording', { bytes: /^#!AMR/, endings: 'amr' }],
      ['Dolby Digital sound', { bytes: /^\x0b\x77/, endings: 'ac3 eac3' }],
      ['DSD sound', { bytes: /^(DSD \x1c\0|FRM8\0)/, endings: 'dsf dff' }],
    ]),
  ),
];

const DOCUMENTS = [
  ...advised('If it holds a patch, save it as plain text, or paste the text into the editor.', [
    ['a rich text (RTF) document', { text: /^\{\\rtf/, endings: 'rtf' }],
    ['a Word document', { zipped: /^word\/document\d?\.xml$/m, endings: 'doc docx' }],
    [
      'an OpenDocument file',
      { bytes: /^PK[^]{28}mimetypeapplication\/vnd\.oasis/, endings: 'odt ods odp odg' },
    ],
    ['a Pages, Keynote or Numbers document', { zipped: /^Index\/Document\.iwa$/m, endings: 'pages numbers' }],
  ]),
  ...advised('Export what is to be drawn as SVG or PNG.', [
    ['a PowerPoint presentation', { zipped: /^ppt\/presentation\.xml$/m, endings: 'ppt pptx' }],
    ['an Excel workbook', { zipped: /^xl\/workbook\./m, endings: 'xls xlsx' }],
    ['a PostScript document', { text: /^%!PS/, endings: 'ps' }],
  ]),
  ...advised(
    'If a file was meant, the page about it was saved in its place. Use that page’s Download or Raw link.',
    [
      [
        'a web page',
        {
          root: /^(html|head|body|meta|title|script|div)$/i,
          text: /^\s*<!DOCTYPE html/i,
          bytes: /^bplist00[^]*WebMainResource/,
          endings: 'html htm mhtml webarchive',
        },
      ],
    ],
  ),
  ...advised('Run "git lfs pull" to get the file itself.', [
    ['a Git LFS pointer', { text: /^version https:\/\/(git-lfs|hawser)\.github\.com\/spec\// }],
  ]),
  ...advised('Use the file that it stands for.', [
    [
      'a shortcut',
      {
        bytes: /^(L\0\0\0\x01\x14\x02\0|book\0\0\0\0mark)/,
        text: /^\[InternetShortcut\]\n/,
        endings: 'lnk webloc',
      },
    ],
    ['a Mac’s note about another file', { bytes: /^\0\x05\x16\x07/ }],
  ]),
  ...advised('Use a patch, a sound, a drawing, a model, a picture or a font.', [
    [
      'a program',
      { bytes: /^(\x7fELF|MZ[^]{58}[^]{2}\0\0[^]*PE\0\0|\xcf\xfa\xed\xfe|\0asm)/, endings: 'exe dmg' },
    ],
  ]),
];

/** In the order that they are tried. */
export const KINDS: readonly UnreadableKind[] = [
  ...PICTURES,
  ...DRAWINGS,
  ...MODELS,
  ...FONTS,
  ...SOUNDS,
  ...DOCUMENTS,
];

export const UNPACK = 'Unpack it, and use the files inside.';

/** Many of the kinds above are one of these inside, so these are tried last, after the endings. */
export const CONTAINERS: readonly UnreadableKind[] = [
  ...advised(UNPACK, [
    ['a tar archive', { bytes: /^[^]{257}ustar/ }],
    ['a gzip archive', { bytes: /^\x1f\x8b/, mayBeSvg: true }],
    ['a RAR archive', { bytes: /^Rar!\x1a\x07/ }],
    ['a 7-Zip archive', { bytes: /^7z\xbc\xaf/ }],
    ['an xz archive', { bytes: /^\xfd7zXZ/ }],
    ['a bzip2 archive', { bytes: /^BZh\d1AY&SY/ }],
    ['a Zstandard archive', { bytes: /^\x28\xb5\x2f\xfd/ }],
  ]),
  ...advised('If it holds a patch, save it as plain text.', [
    ['an old Microsoft Office document', { bytes: /^\xd0\xcf\x11\xe0/ }],
  ]),
  ...advised('It is not a glTF model or a Lottie animation. Export the artwork as SVG, glTF or OBJ.', [
    ['JSON data', { text: /^\s*(\{\s*["}]|\[\s*\{\s*")/ }],
  ]),
  ...advised('It is not an SVG drawing. Export the artwork as SVG, glTF or OBJ.', [
    ['XML data', { text: /^\s*<\?xml/, mayBeSvg: true }],
  ]),
];
