// What makes a PDF/A-3 a Factur-X document: the attached XML, and metadata that names it.

const NAMESPACE = 'urn:factur-x:pdfa:CrossIndustryDocument:invoice:1p0#';
const FILE_NAME = 'factur-x.xml';

const PROPERTIES: [name: string, value: string, description: string][] = [
  ['DocumentType', 'INVOICE', 'The type of the hybrid document'],
  ['DocumentFileName', FILE_NAME, 'The name of the embedded XML file'],
  ['Version', '1.0', 'The version of the Factur-X XML schema'],
  ['ConformanceLevel', 'EN 16931', 'The profile of the embedded XML file'],
];

/** PDF/A allows metadata of another schema only if the file describes that schema. */
const METADATA = `
  <rdf:Description rdf:about="" xmlns:fx="${NAMESPACE}">
    ${PROPERTIES.map(([name, value]) => `<fx:${name}>${value}</fx:${name}>`).join('')}
  </rdf:Description>
  <rdf:Description rdf:about="" xmlns:pdfaExtension="http://www.aiim.org/pdfa/ns/extension/"
      xmlns:pdfaSchema="http://www.aiim.org/pdfa/ns/schema#" xmlns:pdfaProperty="http://www.aiim.org/pdfa/ns/property#">
    <pdfaExtension:schemas><rdf:Bag><rdf:li rdf:parseType="Resource">
      <pdfaSchema:schema>Factur-X PDFA Extension Schema</pdfaSchema:schema>
      <pdfaSchema:namespaceURI>${NAMESPACE}</pdfaSchema:namespaceURI>
      <pdfaSchema:prefix>fx</pdfaSchema:prefix>
      <pdfaSchema:property><rdf:Seq>${PROPERTIES.map(describeProperty).join('')}</rdf:Seq></pdfaSchema:property>
    </rdf:li></rdf:Bag></pdfaExtension:schemas>
  </rdf:Description>`;

export function attachFacturX(pdf: PDFKit.PDFDocument, xml: Buffer, issuedAt: Date): void {
  const attachment = { name: FILE_NAME, type: 'text/xml', description: 'Factur-X', relationship: 'Alternative' };
  pdf.file(xml, { ...attachment, creationDate: issuedAt, modifiedDate: issuedAt });
  pdf.appendXML(METADATA);
}

function describeProperty([name, , description]: (typeof PROPERTIES)[number]): string {
  return `
    <rdf:li rdf:parseType="Resource">
      <pdfaProperty:name>${name}</pdfaProperty:name>
      <pdfaProperty:valueType>Text</pdfaProperty:valueType>
      <pdfaProperty:category>external</pdfaProperty:category>
      <pdfaProperty:description>${description}</pdfaProperty:description>
    </rdf:li>`;
}
