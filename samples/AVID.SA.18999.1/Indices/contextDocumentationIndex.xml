<?xml version="1.0" encoding="UTF-8"?>
<contextDocumentationIndex xmlns="http://www.sa.dk/xmlns/diark/1.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://www.sa.dk/xmlns/diark/1.0 ../Schemas/standard/contextDocumentationIndex.xsd">
  <document>
    <documentID>1</documentID>
    <documentTitle>Projektbeskrivelse</documentTitle>
    <documentCategory>
      <researchInformation>
        <researchProjectDescription>true</researchProjectDescription>
      </researchInformation>
    </documentCategory>
  </document>
  <document>
    <documentID>2</documentID>
    <documentTitle>Feltprotokol</documentTitle>
    <documentCategory>
      <researchInformation>
        <researchProtocol>true</researchProtocol>
      </researchInformation>
    </documentCategory>
  </document>
</contextDocumentationIndex>
