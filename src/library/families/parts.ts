// These two decide what names mean, so `compiler/linking/` carries them out. Their `build` meets only the calls that it has not.
import { CompileError } from '../../syntax/diagnostic';
import { builtin } from '../builtin';
import { placedText } from '../kernels/quoted';

export default {
  use: builtin({
    summary:
      "Lets the patch use the definitions in another file, or in a saved patch. The patch's own win over them. " +
      'What that file draws and sets is ignored.',
    params: { file: placedText('file name') },
    example: '// kit.xy has the line: petals(n) = polar(cos(n * tau * u), tau * u)\nuse("kit.xy")\npetals(3)',
    build(_, { span }) {
      throw new CompileError(
        span,
        'use stands on a line of its own, with the name written out: use("kit.xy").',
      );
    },
  }),
  patch: builtin({
    summary:
      'What another file or a saved patch draws, as a shape. It keeps its own freq and files, and follows the tempo of this patch.',
    params: { file: placedText('file name') },
    example: '// intro.xy is any patch.\npatch("intro.xy") * 0.8 |> spin(0.1)',
    files: { file: () => 'source' },
    build({ file }) {
      throw new CompileError(file.span, `${file.text}: No file can be read here.`);
    },
  }),
};
