<?xml version="1.0" encoding="UTF-8"?>
<archiveIndex xmlns="http://www.sa.dk/xmlns/diark/1.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://www.sa.dk/xmlns/diark/1.0 ../Schemas/standard/archiveIndex.xsd">
  <archiveInformationPackageID>AVID.SA.19002</archiveInformationPackageID>
  <archivePeriodStart>2021-05-01</archivePeriodStart>
  <archivePeriodEnd>2021-05-22</archivePeriodEnd>
  <archiveInformationPacketType>true</archiveInformationPacketType>
  <archiveCreatorList>
    <creatorName>Prøveinstituttet</creatorName>
    <creationPeriodStart>2021</creationPeriodStart>
    <creationPeriodEnd>2021</creationPeriodEnd>
  </archiveCreatorList>
  <archiveType>true</archiveType>
  <systemName>Fangster i tre opdigtede søer</systemName>
  <systemPurpose>At vise, hvordan en afleveringspakke dannes. Alle data er opdigtede.</systemPurpose>
  <systemContent>Fem fisk med art, vægt og fangstdag.</systemContent>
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
