// Two links, head 45 to tail 12 and tail 5 to tail 90, under the headings of each program.
import { expect, it } from 'vitest';
import { looksLikeCrossLinks, parseCrossLinks } from '../../../../core/formats/cross-links';
import { crossLinkerNamed } from '../../../../core/model/cross-links/cross-linkers';

const read = (...rows) => parseCrossLinks(rows.join('\n'), 'links.csv');
const linksIn = (...rows) =>
  read(...rows).links.map(({ ends }) =>
    ends.map((sites) => sites.map(({ protein, residue }) => `${protein} ${residue}`).join(' or ')).join(' - '),
  );
const inQuotes = (rows) => rows.map((row) => `"${row.replaceAll(',', '"\t"')}"`);
const SPECTRA = Array.from({ length: 3000 }, (_, k) => `Scan: ${k} Run: a`).join(';');

const TABLES = {
  "xiFDR's links": [
    'LinkID,PSMIDs,Protein1,Name1,Decoy1,Protein2,Name2,Decoy2,fromSite,ToSite,Croslinkers,isDecoy,isTT,Protein1FDR,Protein2FDR',
    `7,${SPECTRA},head,,false,tail,,false,45,12,BS3,false,true,0,0`,
    '8,a;b;c;d;e,decoy:head,,true,tail,,false,3,4,BS3,true,false,0,0',
    '9,a;b;c;d;e,head,,false,tail,,false,31,32,NonCovalent,false,true,0,0',
    '10,a;b;c;d;e,tail,,false,tail,,false,5,90,BS3,false,true,0,0',
  ],
  "xiFDR's spectra": [
    'PSMID,Protein1,Decoy1,Protein2,Decoy2,PepSeq1,PepSeq2,PepPos1,PepPos2,LinkPos1,LinkPos2,ProteinLinkPos1,ProteinLinkPos2',
    '1,head,false,tail,false,AAKR,KGR,43,12,3,1,45,12',
    '2,tail,false,tail,false,GKR,LLLKR,4,87,2,4,5,90',
  ],
  xQuest: [
    'Id,Protein1,Protein2,Type,XLType,AbsPos1,AbsPos2',
    'AAKR-KGR-a3-b1,head,tail,xlink,inter-protein xl,45,12',
    'AAKR-K3,head,-,monolink,monolink,45,n/a',
    'RKAA-KGR-a2-b1,reverse_head,tail,xlink,inter-protein xl,8,12',
    'RKAA-KGR-a2-b1,head,tail,xlink,decoy inter-protein xl,9,12',
    'GKR-LLLKR-a2-b4,tail,-,intralink,intralink,5,90',
  ],
  "MS Annika's links": inQuotes([
    'Checked,# CSMs,# Proteins,Sequence A,Accession A,Position A,Sequence B,Accession B,Position B,In protein A,In protein B,Decoy',
    'False,1,2,AA[K]R,head,3,[K]GR,tail,1,45,12,False',
    'False,1,2,R[K]AA,head,2,[K]GR,tail,1,8,12,True',
    'False,1,1,G[K]R,tail,2,LLL[K]R,tail,4,5,90,False',
  ]),
  "MS Annika's spectra, whose peptides start from 0": inQuotes([
    'Sequence A,Crosslinker Position A,Sequence B,Crosslinker Position B,Accession A,Accession B,A in protein,B in protein,Alpha T/D,Beta T/D',
    'AAKR,3,KGR,1,head,tail,42,11,T,T',
    'AAKR,3,RGK,3,head,tail,42,20,T,D',
    'MAGGKR,5,LLLKR,4,tail,tail,0,86,T,T',
  ]),
  "XlinkX's links": inQuotes([
    'Max. XlinkX Score,Sequence A,Accession A,Position A,Sequence B,Accession B,Position B,Is Decoy',
    '90.5,AA[K]R,head,45,[K]GR,tail,12,False',
    '80.5,MAGG[K]R,tail,5,LLL[K]R,tail,90,False',
  ]),
  "XlinkX's spectra": inQuotes([
    'Sequence A,Crosslinker Position A,Sequence B,Crosslinker Position B,Protein Accession A,Protein Accession B,Leading Protein Position A,Leading Protein Position B',
    'AAKR,3,KGR,1,head,tail,45,12',
    'GKR,2,LLLKR,4,tail,tail,5,90',
  ]),
  "pLink's peptides": [
    'Peptide_Order,Peptide,Peptide_Mass,Modifications,Proteins,Protein_Type',
    ',Spectrum_Order,Title,Charge,Peptide,Score',
    '1,AAKR(3)-KGR(1),941.5,null,head(45)-tail(12)/,Inter-Protein',
    ',1,a.7.7.3.0.dta,3,AAKR(3)-KGR(1),0.01',
    '2,GKR(2)-LLLKR(4),1138.7,null,tail (5)-tail (90)/,Intra-Protein',
  ],
  "pLink's unfiltered spectra": [
    'Order,Title,Peptide,Proteins,Target_Decoy',
    '1,a.dta,AAKR(3)-KGR(1),head(45)-tail(12)/,2',
    '2,b.dta,AAKR(3)-RGK(3),head(45)-other(7)/,1',
    '3,c.dta,AAKR(3),head(45)/,2',
    '4,d.dta,GKR(2)-LLLKR(4),tail(5)-tail(90)/,2',
  ],
  MeroX: [
    'Score;Peptide 1;Protein 1;From;To;Peptide2;Protein 2;From;To;best linkage position peptide 1;best linkage position peptide 2',
    '97;[AAKR];>head(>other/>another);43;46;[KGR];>tail;12;14;K3;K1',
    '60;[AAKR];>head;43;46;0;H2O;0;0;K3;x0',
    '60;[AKKR];>head;43;46;1;intrapeptidal;0;0;K2;K3',
    '50;[AAKR];>head;43;46;[RGK];DEC_>tail;7;9;K3;K3',
    '88;{MAGGKR];>tail;0;6;[LLLKR];>tail;87;91;K5;K4',
  ],
  Scout: [
    'Link-Type,Alpha peptide,Beta peptide,Alpha peptide position,Beta peptide position,Alpha protein(s) position(s),Beta protein(s) position(s),Alpha protein mapping(s),Beta protein mapping(s),Alpha gene mapping(s),Beta gene mapping(s),IsDecoy',
    'Interlink,AA [K] R, [K] GR,3,1,45,12,head,tail,HD1,TL1,FALSE',
    'Interlink,R [K] AA, [K] GR,2,1,8,12,head,tail,HD1,TL1,TRUE',
    'Intralink,G [K] R,LLL [K] R,2,4,5,90,tail,tail,TL1,TL1,FALSE',
  ],
  AlphaLink: ['45 head 12 tail 0.2', '5 tail 90 tail 0.05'],
  PyXlinkViewer: ['45|head|12|tail|', '5|tail|90|tail|'],
  'a person who puts the proteins first': ['DSS, second gel', 'head tail 45 12', 'tail tail 5 90'],
};

it.each(Object.entries(TABLES))('reads the table of %s', (_, rows) => {
  expect(looksLikeCrossLinks(rows.join('\n'))).toBe(true);
  expect(linksIn(...rows)).toEqual(['head 45 - tail 12', 'tail 5 - tail 90']);
});

const HEADING = 'Protein1\tPosition1\tProtein2\tPosition2';

it('keeps every site of an ambiguous end, each with its own protein', () => {
  expect(linksIn(HEADING, 'a\t11, 48\tb\t5', 'a;c\t7;9\tb\tK5 or K6', 'a;REV_b\t3;4\tb\t5')).toEqual([
    'a 11 or a 48 - b 5',
    'a 7 or c 9 - b 5 or b 6',
    'a 3 - b 5',
  ]);
  expect(linksIn('Order,Proteins', '1,sp|P1|A-B(4)-b(5)/c(9)-b(5)/')).toEqual(['sp|P1|A-B 4 or c 9 - b 5']);
  expect(() => linksIn(HEADING, 'a\t1,234\tb\t5')).toThrow(/line 2: .* semicolon/);
});

it('takes no protein for a decoy by its name alone, and warns of a table that was never filtered', () => {
  const rows = ['RAN_HUMAN', 'reverse_transcriptase', 'REV_P12345', 'REV__sp|Q1|X'].map((name) => `${name}\t1\tb\t2`);
  expect(linksIn(HEADING, ...rows)).toEqual(['RAN_HUMAN 1 - b 2', 'reverse_transcriptase 1 - b 2']);
  expect(read(HEADING, ...rows).diagnostics).toMatchObject([{ severity: 'note', values: { decoys: 2 } }]);
  const decoys = Array.from({ length: 9 }, (_, k) => `decoy_a\t${k}\tb\t2`);
  expect(read(HEADING, ...rows, ...decoys).diagnostics).toMatchObject([{ code: 'cross-links-unfiltered' }]);
});

it('refuses positions in peptides, where no column places those in their proteins', () => {
  const annika = ['Sequence A,Accession A,Position A,Sequence B,Accession B,Position B', 'AA[K]R,head,3,[K]GR,tail,1'];
  const xi = ['Protein1,PepSeq1,LinkPos1,Protein2,PepSeq2,LinkPos2', ...[1, 2, 3].map((k) => `a,KKKR,${k},b,GKR,2`)];
  for (const rows of [annika, xi]) expect(() => read(...rows)).toThrow(/count within the peptides/);
});

it('takes pairs of bare numbers for residues, but not channels with their counts', () => {
  const pairs = ['6 11', '6 63', '11 27', '27 48', '48 6'];
  for (const rows of [pairs, ['DSS', ...pairs], pairs.map((row) => `${row} 0.05`), ['Residue 1,Residue 2', '6,11']]) {
    expect(looksLikeCrossLinks(rows.join('\n'))).toBe(true);
    expect(linksIn(...rows)[0]).toBe(' 6 -  11');
  }
  const channels = Array.from({ length: 50 }, (_, k) => `${k + 1} ${900 - 7 * k}`);
  for (const rows of [channels, channels.map((row) => `${row} 0.5`), ['6 11'], ['Position 1,Position 2', '1.5,2.5']])
    expect(looksLikeCrossLinks(rows.join('\n'))).toBe(false);
});

it('knows a reagent by its usual spellings, and takes no relative for it', () => {
  const names = [
    'bs3',
    'BS³',
    'DSS-d0/d12',
    'DSSd12',
    'sulfo-SDA',
    'EDC-DE',
    'BuUrBu',
    'LC-SDA',
    'SDA-LC',
    'DSBSO',
    '',
  ];
  expect(names.map(crossLinkerNamed).join()).toBe('BS3,BS3,DSS,DSS,SDA,EDC,DSBU,,,,');
});
