<?xml version="1.0" encoding="UTF-8"?>
<archiveIndex xmlns="http://www.sa.dk/xmlns/diark/1.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://www.sa.dk/xmlns/diark/1.0 ../Schemas/standard/archiveIndex.xsd">
  <archiveInformationPackageID>AVID.SA.19000</archiveInformationPackageID>
  <archivePeriodStart>2021-03-03</archivePeriodStart>
  <archivePeriodEnd>2022-05-02</archivePeriodEnd>
  <archiveInformationPacketType>true</archiveInformationPacketType>
  <archiveCreatorList>
    <creatorName>Prøveinstituttet</creatorName>
    <creationPeriodStart>2021-03-03</creationPeriodStart>
    <creationPeriodEnd>2022-05-02</creationPeriodEnd>
  </archiveCreatorList>
  <archiveType>true</archiveType>
  <archiveTypeClosedFiles>false</archiveTypeClosedFiles>
  <systemName>Udsætning af fisk i opdigtede søer</systemName>
  <systemPurpose>At vise, hvordan en afvist afleveringspakke kan afgøres. Alle data er opdigtede.</systemPurpose>
  <systemContent>Fem udsætninger af fisk. Ingen virkelige steder eller målinger.</systemContent>
  <regionNum>false</regionNum>
  <komNum>false</komNum>
  <cprNum>false</cprNum>
  <cvrNum>false</cvrNum>
  <matrikNum>false</matrikNum>
  <bbrNum>false</bbrNum>
  <whoSygKod>false</whoSygKod>
  <containsDigitalDocuments>false</containsDigitalDocuments>
  <containsGeodata>false</containsGeodata>
  <containsResearchData>true</containsResearchData>
  <researchSIP>true</researchSIP>
  <documentsDisposal>false</documentsDisposal>
  <searchRelatedOtherRecords>false</searchRelatedOtherRecords>
  <systemFileConcept>false</systemFileConcept>
  <multipleDataCollection>false</multipleDataCollection>
  <personalDataRestrictedInfo>false</personalDataRestrictedInfo>
  <otherAccessTypeRestrictions>false</otherAccessTypeRestrictions>
  <archiveApproval>SA</archiveApproval>
</archiveIndex>
