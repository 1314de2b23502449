import { quote } from '../../errors.ts';
import { chooseZlib } from '../codecs/choose-zlib.ts';
import type { Codec } from '../codecs/codec.ts';
import type { InputFile } from '../input-file.ts';
import { refuseAttribute, wordOf } from './elements.ts';
import { parseXml, type XmlDocument, type XmlElement } from './parse-xml.ts';
import type { BinaryLayout } from './payload.ts';

/** A parsed `<VTKFile>`, whose arrays are still in the file. */
export interface VtkFile extends XmlDocument {
  readonly file: InputFile;
  /** The element that the file's type names, such as `<PolyData>`. */
  readonly element: XmlElement;
  /** The version of the format, such as 2.2, or 0 if the file gives none. */
  readonly version: number;
  /** Found on first use, so that text data reads whatever compressor the file declares. */
  layout(): Promise<BinaryLayout>;
}

export async function openVtkFile(file: InputFile): Promise<VtkFile> {
  const document = await parseXml(file);
  const { root } = document;
  const type = wordOf(root, 'type') ?? root.children[0]?.name ?? 'dataset';
  const element = root.children.find(({ name }) => name.toLowerCase() === type.toLowerCase());
  if (!element)
    return file.fail(`expected an element ${quote(type)} in the VTKFile`, root.position);
  const version = Number.parseFloat(wordOf(root, 'version') ?? '') || 0;
  let layout: Promise<BinaryLayout> | undefined;
  return {
    ...document,
    file,
    element,
    version,
    layout: () => (layout ??= findLayout(file, document)),
  };
}

async function findLayout(file: InputFile, { root }: XmlDocument): Promise<BinaryLayout> {
  const choose = (key: string, choices: string[]): number => {
    const word = wordOf(root, key)?.toLowerCase();
    const index = word ? choices.findIndex((choice) => choice.toLowerCase() === word) : 0;
    return index >= 0 ? index : refuseAttribute(file, root, key, choices.join(' or '));
  };
  const compressor = choose('compressor', ['none', ...Object.keys(CODECS)]);
  return {
    bigEndian: choose('byte_order', ['LittleEndian', 'BigEndian']) === 1,
    headerBytes: choose('header_type', ['UInt32', 'UInt64']) === 1 ? 8 : 4,
    codec: await Object.values(CODECS)[compressor - 1]?.(file.size),
  };
}

const CODECS: Readonly<Record<string, (fileBytes: number) => Promise<Codec>>> = {
  vtkZLibDataCompressor: chooseZlib,
  vtkLZ4DataCompressor: async () => (await import('../codecs/lz4.ts')).codec,
  vtkLZMADataCompressor: async () => (await import('../codecs/lzma.ts')).codec,
};
