#!/bin/sh
# Writes files/ with the programs that people use. The tests need only the files.
# Debian's packages: ffmpeg, gifsicle, imagemagick, libjpeg-turbo-progs, python3-pil and webp.
set -eu
out=$(cd "$(dirname "$0")" && pwd)/files
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"
PATH=/usr/bin:$PATH

# 43 by 37, which fills no block or byte. Brightness has sharp edges, and colour changes slowly.
python3 - <<'PYTHON'
from PIL import Image
def picture(shift, clear):
    def pixel(x, y):
        lit = 70 * ((x // 6 + y // 9 + shift) % 2)
        return (lit + 4 * x, lit + 4 * y, lit + 170 - 2 * x - y, max(0, min(255, 12 * x - 3 * y)) if clear else 255)
    image = Image.new('RGBA', (43, 37))
    image.putdata([pixel(x, y) for y in range(37) for x in range(43)])
    return image
first, second, clear = picture(0, False).convert('RGB'), picture(1, False).convert('RGB'), picture(0, True)
first.save('first.ppm'); first.save('first.png'); second.save('second.png'); clear.save('clear.png')
first.convert('CMYK').save('pillow-cmyk.jpg', quality=90)
exif = Image.Exif(); exif[0x0112] = 6
first.save('pillow-turned.jpg', exif=exif, quality=90, subsampling=0)
first.save('pillow-turned.png', exif=exif)
first.save('pillow-turned.webp', exif=exif, lossless=True)
first.save('pillow-moves.png', save_all=True, append_images=[second])
first.save('pillow-cover-moves.png', save_all=True, default_image=True, append_images=[second, first])
clear.save('pillow-clear.gif')
PYTHON
cp pillow-* "$out"

jpeg() { name=$1; shift; cjpeg -quality 90 "$@" first.ppm > "$out/cjpeg-$name.jpg"; }
jpeg 444 -sample 1x1
jpeg 422 -sample 2x1
jpeg 440 -sample 1x2
jpeg 420 -sample 2x2 -optimize
jpeg 411 -sample 4x1
jpeg rgb-444 -rgb
jpeg rgb-progressive-444 -rgb -progressive
jpeg grey -grayscale
jpeg grey-2x2 -grayscale -sample 2x2
jpeg grey-2x2-restarts -grayscale -sample 2x2 -restart 4B
jpeg progressive -progressive
jpeg restarts -restart 2B
jpeg progressive-restart-rows -progressive -restart 1
jpeg progressive-restarts -progressive -restart 7B
printf '0;1;2;' > scans
jpeg three-scans -scans scans
cjpeg -quality 4 -sample 1x1 first.ppm > "$out/cjpeg-wide-tables-444.jpg" 2> /dev/null
cjpeg -arithmetic first.ppm > "$out/refused-arithmetic.jpg"
convert first.png -colorspace CMYK -quality 92 "$out/magick-ycck.jpg"
convert first.png -colorspace CMYK -quality 92 -sampling-factor 2x2,1x1,1x1,2x2 ycck.jpg
jpegtran -progressive -restart 7B ycck.jpg > "$out/magick-ycck-restarts.jpg"

convert first.png -monochrome -interlace PNG -strip "$out/magick-1-bit-interlaced.png"
convert clear.png -colors 12 -interlace PNG -strip "$out/magick-palette-interlaced.png"

cwebp -quiet first.png -o "$out/cwebp-lossy.webp"
cwebp -quiet -lossless first.png -o "$out/cwebp-lossless.webp"
cwebp -quiet clear.png -o "$out/cwebp-lossy-clear.webp"
cwebp -quiet -lossless clear.png -o "$out/cwebp-lossless-clear.webp"
img2webp -lossless clear.png second.png -o "$out/img2webp-lossless-moves.webp" 2> /dev/null
img2webp -lossy first.png second.png -o "$out/img2webp-lossy-moves.webp" 2> /dev/null
webpmux -frame "$out/cwebp-lossy-clear.webp" +100+6+4 -frame "$out/cwebp-lossy.webp" +100+12+10 -o "$out/webpmux-offset-moves.webp" 2> /dev/null

convert first.png first.gif
convert second.png second.gif
convert first.png -monochrome GIF87:"$out/magick-87a.gif"
gifsicle --interlace --comment 'A comment' first.gif > "$out/gifsicle-interlaced.gif"
gifsicle --logical-screen 60x50 --position 9,5 first.gif > "$out/gifsicle-offset.gif"
convert clear.png -colors 20 \( second.png -colors 20 \) -loop 0 "$out/magick-clear-moves.gif"
ffmpeg -v error -y -i first.png -i second.png -filter_complex concat -global_palette 0 "$out/ffmpeg-local-palette-moves.gif"

# Layers of every disposal and blending, smaller than the canvas, and with uneven delays.
convert clear.png -colors 20 clear.gif
gifsicle --logical-screen 60x50 --loop \
  -d 4 --disposal asis --position 0,0 first.gif -d 0 --disposal previous --position 15,10 clear.gif \
  -d 25 --disposal background --position 3,12 second.gif -d 1 --disposal none --position 17,0 clear.gif \
  -d 7 --position 0,13 clear.gif > "$out/gifsicle-layers-moves.gif"
clear=$out/cwebp-lossless-clear.webp
webpmux -frame "$out/cwebp-lossless.webp" +40+0+0+0+b -frame "$clear" +0+14+10+1+b -frame "$clear" +250+2+12+0-b \
  -frame "$out/cwebp-lossy-clear.webp" +70+16+0+0+b -o "$out/webpmux-layers-moves.webp" 2> /dev/null
python3 - "$out" <<'PYTHON'
import sys
from PIL import Image
def placed(name, x, y):
    canvas = Image.new('RGBA', (60, 50))
    canvas.paste(Image.open(name).convert('RGBA'), (x, y))
    return canvas
frames = [placed('first.png', 0, 0), placed('clear.png', 15, 10), placed('second.png', 3, 12), placed('clear.png', 17, 0), placed('clear.png', 0, 13)]
frames[0].save(sys.argv[1] + '/pillow-layers-moves.png', save_all=True, append_images=frames[1:],
               duration=[40, 0, 250, 33, 70], disposal=[0, 2, 1, 0, 0], blend=[0, 1, 1, 0, 1])
PYTHON

# Noise fills the table of codes many times over.
convert -seed 1 -size 120x90 xc: +noise Random -colors 16 "$out/magick-noise.gif"
