import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { recogniseFile } from '../../../../core/formats/recognise-file';
import { readSequences } from '../../../../core/formats/sequence/read-sequences';
import { isNucleicAcid } from '../../../../core/formats/sequence/stated-sequences';
import { bytesOf, curveText, particle, simulate } from '../../../support/curves';
import { expectResultOrRefusal, mutations } from '../../../support/damage';
import { withRemarks } from '../../../support/remarks';
import { SEQUENCE } from '../../../support/samples';

const TAG = 'MGSSHHHHHHSSGLVPRGSH';
const WHOLE = `${TAG}${SEQUENCE}RLRGG`;
const OTHER = 'MDIRQGPKEPFRDYVDRFYKTLRAEQASQEVKNWMTETLLVQNANPDCKTILKALGPGATLEEMMTACQG';
const GENE = 'ATGGGCAGCAGCCATCATCATCATCATCACAGCAGCGGCCTGGTGCCGCGCGGCAGCCAT';
const NAMES = 'Ala Cys Asp Glu Phe Gly His Ile Lys Leu Met Asn Pro Gln Arg Ser Thr Val Trp Tyr'.split(' ');
const SPELT = Array.from(WHOLE, (letter) => NAMES['ACDEFGHIKLMNPQRSTVWY'.indexOf(letter)]);

const pieces = (items, size) =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, i) => items.slice(i * size, (i + 1) * size));
const wrapped = (letters, width = 60, row = (text) => text) =>
  `${pieces(letters, width)
    .map((text, i) => row(text, i * width))
    .join('\n')}\n`;
const blocks = (text) => pieces(text, 10).join(' ');
const origin = (letters) =>
  wrapped(letters.toLowerCase(), 60, (row, at) => `${`${at + 1}`.padStart(9)} ${blocks(row)}`);
const ruled = wrapped(
  WHOLE,
  50,
  (row, at) => `${[10, 20, 30, 40, 50].map((n) => `${at + n}`.padStart(10)).join(' ')}\n${blocks(row)}\n`,
);
const GAPPED = `${WHOLE.slice(0, 30)}----${WHOLE.slice(30)}`;
const HOMOLOGUE = OTHER.padEnd(GAPPED.length, '-');
const inBlocks = (row) => [0, 60].map((at) => row(GAPPED.slice(at, at + 60), HOMOLOGUE.slice(at, at + 60))).join('\n');

const SAME_PROTEIN = {
  'FASTA in rows': `>sp|P0CG48|UBC_HUMAN Polyubiquitin-C OS=Homo sapiens\n${wrapped(WHOLE)}`,
  'FASTA with a last row of one residue': `>a\n${wrapped(WHOLE, 19)}`,
  'FASTA with double spacing': `>a\n\n${wrapped(WHOLE, 30, (row) => `${row}\n`)}`,
  'FASTA with comments': `; from the lab book\n>a\n;made in 2020\n${WHOLE} # checked\n`,
  'FASTA under a title': `Constructs for the beam time\n\n>a\n${WHOLE}\n`,
  'FASTA on one line': `>construct 1 ${WHOLE}\n`,
  'a stop': `>a\n${WHOLE}*\n`,
  'lower case': `>a\n${wrapped(WHOLE.toLowerCase(), 45)}`,
  'a tag in lower case': `${TAG.toLowerCase()}${WHOLE.slice(20)}\n`,
  'a tag in brackets': `>a\n(${TAG})${WHOLE.slice(20)}\n`,
  'a repeat': `>a\nMGSS(His)6${WHOLE.slice(10)}\n`,
  'parts set off by blanks': `MGSS HHHHHH SSG LVPRGSH ${SEQUENCE} RLRGG\n`,
  'parts set off by dashes and a cleavage mark': `MGSS-HHHHHH-SSGLVPR|GSH-${SEQUENCE}RLRGG\n`,
  'parts on lines of their own': `>a\nMGSS\nHHHHHH\nSSGLVPRGSH\n${SEQUENCE}\nRLRGG\n`,
  'a bare tag on a line of its own': `MGSSHHHHHH\n${WHOLE.slice(10)}\n`,
  'its termini': `H2N-${WHOLE}-COOH\n`,
  'no header': wrapped(WHOLE, 70),
  'a title': `His-tagged ubiquitin, from pET28a\n${wrapped(WHOLE)}`,
  'a title of one word': `Ubiquitin\n${WHOLE}\n`,
  'a title in capitals': `NEMO\n${WHOLE}\n`,
  'a label': `Sequence: ${WHOLE}\n`,
  'a label and rows': `Chain A: ${wrapped(WHOLE, 40)}`,
  'a length after it': `${WHOLE} (96 aa)\n`,
  'closing notes': `>a\n${WHOLE}\n\nMolecular weight 10727\nExtinction coefficient: 1490\npI 8.1\nthe tag is still there\nEND\n`,
  'a closing note in capitals': `>a\n${WHOLE}\nHIS TAG IS LEFT\n`,
  "ProtParam's page": `ProtParam\nUser-provided sequence:\n${ruled}\nNumber of amino acids: 96\n\nMolecular weight: 10727.2\n\nAmino acid composition:\nAla (A)   2\t  2.1%\nArg (R)   5\t  5.2%\nAsn (N)   2\t  2.1%\n`,
  rulers: ruled,
  'rulers of dots': wrapped(WHOLE, 40, (row) => `....|....|....|....|\n${row}`),
  'numbers at both ends': wrapped(WHOLE, 30, (row, at) => `${at + 1} ${blocks(row)} ${at + row.length}`),
  'numbered rows from GenPept': `${origin(WHOLE)}//\n`,
  'single letters': wrapped(WHOLE, 25, (row) => [...row].join(' ')),
  'three letters with dashes': `H-${SPELT.join('-')}-OH\n`,
  'three letters in capitals': wrapped(SPELT, 19, (row) => row.join(' ').toUpperCase()),
  'three letters run together': `>a\n${wrapped(SPELT, 20, (row) => row.join(''))}`,
  'three letters as in a patent': wrapped(SPELT, 16, (row, at) => `${row.join(' ')}\n${at + 1}      ${at + 5}\n`),
  'SEQRES records': wrapped(SPELT, 13, (row, at) => `SEQRES   ${at / 13 + 1} A   96  ${row.join(' ').toUpperCase()}`),
  UniProt: `ID   UBC_HUMAN   Reviewed;   96 AA.\nDE   RecName: Full=Polyubiquitin;\nSQ   SEQUENCE   96 AA;  10727 MW;  B6E7BC06FEE77196 CRC64;\n${wrapped(WHOLE, 60, (row) => `     ${blocks(row)}`)}//\n`,
  GenPept: `LOCUS       AAA36789      96 aa    linear\nDEFINITION  ubiquitin.\nORIGIN      \n${origin(WHOLE)}//\n`,
  GenBank: `LOCUS       pUb      288 bp    DNA\n     CDS   1..288\n      /translation="${wrapped(WHOLE, 44).trim().replaceAll('\n', '\n      ')}"\nORIGIN\n${origin(GENE)}//\n`,
  EMBL: `ID   X1; SV 1; linear; mRNA\nFT   CDS   1..288\nFT      /translation="${wrapped(WHOLE, 44).trim().replaceAll('\n', '\nFT      ')}"\nSQ   Sequence 60 BP;\n     ${blocks(GENE)}  60\n//\n`,
  GCG: `!!AA_SEQUENCE 1.0\nTagged ubiquitin\nubi.pep  Length: 96  Type: P  Check: 1234  ..\n\n${origin(WHOLE)}`,
  PIR: `>P1;UBQ\nTagged ubiquitin - human\n${wrapped(`${WHOLE}*`)}C;Species: Homo sapiens\n`,
  "MODELLER's alignment": `>P1;1a8o\nstructureX:1a8o:1:A:70:A::::\n${HOMOLOGUE}*\n\n>P1;mine\nsequence:mine:::::::0.00: 0.00\n${GAPPED}*\n`,
  'aligned FASTA': `>mine\n${wrapped(GAPPED)}>other\n${wrapped(HOMOLOGUE)}`,
  A3M: `>ss_pred\n${'CCHHEE'.repeat(16)}\n>101\n${WHOLE}\n>UniRef100_A\t120\t0.5\n${OTHER.slice(0, 20)}kta${OTHER.slice(20).padEnd(76, '-')}\n`,
  Clustal: `CLUSTAL O(1.2.4) multiple sequence alignment\n\n${inBlocks((a, b) => `mine    ${a}\t56\nother   ${b}\t60\n        *  :. *\n`)}`,
  Stockholm: `# STOCKHOLM 1.0\n#=GF ID test\n${inBlocks((a, b) => `mine/1-96 ${a}\nother ${b}\n#=GC RF xxxx\n`)}//\n`,
  MSF: `PileUp\n MSF: 100 Type: P Check: 1 ..\n Name: mine Len: 100\n Name: other Len: 100\n//\n${inBlocks((a, b) => `mine  ${blocks(a.replaceAll('-', '.'))}\nother ${blocks(b)}\n`)}`,
  "Boltz's FASTA": `>A|protein|./a.a3m\n${WHOLE}\n>B|ccd\nSAH\n>C|smiles\nN[C@@H](Cc1ccc(O)cc1)C(=O)O\n>D|dna\n${GENE}\n`,
  "Chai's FASTA": `>ligand|name=x\nCCCCCCCCCCCCCC(=O)O\n>protein|name=mine\n${WHOLE}\n>glycan|g\nNAG(4-1 NAG)\n`,
  "ColabFold's ligands": `>a\n${WHOLE}:ccd|ATP|2:smiles|C1=NC(=C2)N:dna|ACGT\n`,
  "ColabFold's table": `id,sequence\nubq_1,${WHOLE}\n`,
  'a row of a spreadsheet': `Construct\tSequence\tMass\nHis6-Ub\t${WHOLE}\t10727\n`,
  "Boltz's YAML": `version: 1\nsequences:\n  - protein:\n      id: A\n      sequence: ${WHOLE}\n  - ligand:\n      id: B\n      ccd: SAH\n`,
  "AlphaFold 3's input": JSON.stringify([{ name: 'x', sequences: [{ proteinChain: { sequence: WHOLE, count: 1 } }] }]),
  "UniProt's XML": `<?xml version="1.0"?>\n<uniprot><entry><sequence length="96">${WHOLE}</sequence></entry></uniprot>`,
  'no-break spaces': `${blocks(WHOLE).replaceAll(' ', '\u00a0')}\n`,
};

const read = (text) => withRemarks(readSequences(text, 'a.txt'));
const lettersIn = (text) => read(text).sequences.flatMap((one) => (isNucleicAcid(one) ? [] : one.letters));
const kindOf = (text) => recogniseFile('a.txt', bytesOf(text)).kind;

describe('a sequence', () => {
  it.each(Object.keys(SAME_PROTEIN))('is recognised, and is the same with %s', (name) => {
    const text = SAME_PROTEIN[name];
    expect([lettersIn(text), read(text).warnings, kindOf(text)]).toEqual([[WHOLE], [], 'sequence']);
  });

  it.each([
    ['records', `>a\n${WHOLE}\n>b\n${OTHER}\n`],
    ['colons', `>a\n${wrapped(`${WHOLE}:${OTHER}`, 96)}`],
    ['colons and no header', `${WHOLE}:${OTHER}\n`],
    ["MODELLER's slash", `>P1;a\nsequence:a::::::::\n${WHOLE}/${OTHER}*\n`],
    ['names', `Ubiquitin\n${wrapped(WHOLE)}\nCapsid protein\n${wrapped(OTHER)}`],
    ['labels', `A: ${WHOLE}\nB: ${OTHER}\n`],
    ['names in capitals', `UBC\t${WHOLE}\nGAG\t${OTHER}\n`],
    ['an empty line', `${wrapped(WHOLE)}\n${wrapped(OTHER)}`],
    ["the lengths in ColabFold's A3M", `#96,70\t1,1\n>101\t102\n${WHOLE}${OTHER}\n>101\n${WHOLE}${'-'.repeat(70)}\n`],
  ])('is told from a second one by %s', (_, text) => expect(lettersIn(text)).toEqual([WHOLE, OTHER]));

  it.each([
    ['MGS(SEP)', 'MGSS', /modified residues: \(SEP\)/],
    ['MGS[TPO]', 'MGST', /\[TPO\]/],
    ['(ACE)MGSS[+80]', 'MGSS', /modified residues: \[\+80\]/],
    ['M(ox)GS(Phospho)S', 'MGSS', /\(ox\) and \(Phospho\)/],
    ['MGS(AIB)', 'MGSX', /\(AIB\)/],
    ['MUOB', 'MCKX', /has U, O and B/],
  ])('that starts with %s is built as %s, with a warning', (start, built, warning) => {
    const text = `>a\n${start}${WHOLE.slice(4)}\n`;
    expect([lettersIn(text), read(text).warnings]).toEqual([
      [built + WHOLE.slice(4)],
      [expect.stringMatching(warning)],
    ]);
  });

  it('ends at a stop, and names the words that it leaves out', () => {
    expect(read(`>a\n${WHOLE}*LEHHHHHH*\n`)).toMatchObject({
      sequences: [{ letters: WHOLE }],
      warnings: [expect.stringContaining('8 letters after it')],
    });
    expect(read(`>a\n${WHOLE}\nMolecular weight 1\n`).notes).toEqual([expect.stringMatching(/line 3: "Molecular/)]);
  });

  it('warns of a spoilt row that it takes for words', () =>
    expect(read(`MGSSHHHHHH SSGL?PRGSH\n${SEQUENCE}\n`).warnings).toEqual([expect.stringMatching(/line 1: "MGSS/)]));

  it('is a nucleic acid where it has only those letters, alone or beside a protein', () => {
    const nucleic = (text) =>
      read(text)
        .sequences.filter(isNucleicAcid)
        .map(({ letters }) => letters);
    const texts = [
      '>a\nGGAUNCAGGAUC\n',
      `>A|protein\n${WHOLE}\n>B|dna\nGATTACA\n`,
      `>a\n${WHOLE}:ccd|ATP|2:rna|ACGU|2\n`,
    ];
    expect(texts.map(nucleic)).toEqual([['ggauXcaggauc'], ['gauuaca'], ['acgu']]);
  });

  it('keeps every nucleotide of an RNA, however it is wrapped', () => {
    const check = (letters, width, isLower) => {
      const text = letters.match(new RegExp(`.{1,${width}}`, 'g')).join('\n');
      expect(read(`>rna\n${isLower ? text.toLowerCase() : text}\n`).sequences).toEqual([
        { name: 'rna', letters: letters.toLowerCase() },
      ]);
    };
    fc.assert(
      fc.property(
        fc.stringMatching(/^[ACGU]{12,150}$/, { size: 'max' }),
        fc.constantFrom(10, 50, 60, 80),
        fc.boolean(),
        check,
      ),
      { seed: 1 },
    );
  });

  it('is refused with its fault', () => {
    expect(() => read(`>a\n${WHOLE}\n${TAG}?${TAG}\n`)).toThrow('a.txt, line 3: "?" is no residue');
    expect([kindOf(GENE), kindOf(`>gene\n${GENE}\n`)]).toEqual(['sequence', 'sequence']);
    expect(() => read('>a\nNNNNNNNNNNNNNN\n')).toThrow(/no sequence of a protein or a nucleic acid/);
  });

  it('is not seen in prose, nor in a curve whose header gives one', () => {
    const prose = 'The sample was dialysed against buffer.\nINTERNATIONALISATION\nsee the attached files\n';
    expect(() => kindOf(prose)).toThrow(/Nor is it a structure, a sequence/);
    expect(() => kindOf(JSON.stringify({ links: [{ residues: WHOLE }] }, null, 1))).toThrow(/is JSON/);
    expect(kindOf(`>my sample\n${WHOLE}\n${curveText(simulate(particle(20)))}`)).toBe('curve');
  });

  it('is read back, whatever its residues and its layout', () => {
    const letters = fc.string({ unit: fc.constantFrom(...'ACDEFGHIKLMNPQRSTVWY'), minLength: 25, size: 'medium' });
    const layout = fc.tuple(fc.constantFrom('', '>a\n'), fc.constantFrom(20, 50, 60, 80), fc.boolean(), fc.boolean());
    const readBack = fc.property(letters, layout, (rest, [header, width, isSpaced, isLower]) => {
      const rows = wrapped(`M${rest}`, width, (row, at) => (isSpaced ? `${at + 1} ${blocks(row)}` : row));
      expect(lettersIn(header + (isLower ? rows.toLowerCase() : rows))).toEqual([`M${rest}`]);
    });
    fc.assert(readBack, { seed: 1, numRuns: 600 });
  });

  it('gives residues or a UserError for a damaged file', () => {
    const files = fc.constantFrom(...Object.values(SAME_PROTEIN)).chain((text) => mutations(bytesOf(text)));
    const check = (bytes) =>
      expectResultOrRefusal(() => expect(lettersIn(new TextDecoder().decode(bytes)).join('')).toMatch(/^[A-Z]*$/));
    fc.assert(fc.property(files, check), { seed: 1, numRuns: 500 });
  });
});
