<?xml version="1.0" encoding="utf-8"?>
<siardDiark xsi:schemaLocation="http://www.sa.dk/xmlns/diark/1.0 ../Schemas/standard/tableIndex.xsd" xmlns="http://www.sa.dk/xmlns/diark/1.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <version>1.0</version>
  <dbName>ikke_relevant</dbName>
  <tables>
    <table>
      <name>Søer</name>
      <folder>table1</folder>
      <description>De opdigtede søer i undersøgelsen, én række pr. sø</description>
      <columns>
        <column>
          <name>sø_id</name>
          <columnID>c1</columnID>
          <type>INTEGER</type>
          <typeOriginal>f3</typeOriginal>
          <nullable>false</nullable>
          <description>Søens nummer i undersøgelsen</description>
        </column>
        <column>
          <name>navn</name>
          <columnID>c2</columnID>
          <type>VARCHAR(12)</type>
          <typeOriginal>a30</typeOriginal>
          <nullable>false</nullable>
          <description>Søens navn</description>
        </column>
        <column>
          <name>landsdel</name>
          <columnID>c3</columnID>
          <type>VARCHAR(2)</type>
          <typeOriginal>a2</typeOriginal>
          <nullable>false</nullable>
          <description>Den landsdel, søen ligger i</description>
        </column>
        <column>
          <name>areal</name>
          <columnID>c4</columnID>
          <type>DECIMAL</type>
          <typeOriginal>f7.2</typeOriginal>
          <nullable>false</nullable>
          <description>Vandflade i hektar</description>
        </column>
        <column>
          <name>"depth"</name>
          <columnID>c5</columnID>
          <type>INTEGER</type>
          <typeOriginal>f3</typeOriginal>
          <nullable>false</nullable>
          <description>Største dybde i hele meter</description>
        </column>
        <column>
          <name>bund</name>
          <columnID>c6</columnID>
          <type>INTEGER</type>
          <typeOriginal>f1</typeOriginal>
          <nullable>false</nullable>
          <description>Fremherskende bundtype</description>
        </column>
        <column>
          <name>tilgroning</name>
          <columnID>c7</columnID>
          <type>INTEGER</type>
          <typeOriginal>f1</typeOriginal>
          <nullable>false</nullable>
          <description>Tilgroning af bredden. Skala anvendt. Ikke alle koder har kodebeskrivelse.</description>
        </column>
        <column>
          <name>fredet</name>
          <columnID>c8</columnID>
          <type>DATE</type>
          <typeOriginal>sdate10</typeOriginal>
          <nullable>true</nullable>
          <description>Dato for fredning, hvis søen er fredet</description>
        </column>
        <column>
          <name>oprettet</name>
          <columnID>c9</columnID>
          <type>TIMESTAMP</type>
          <typeOriginal>datetime20</typeOriginal>
          <nullable>false</nullable>
          <description>Hvornår søen blev oprettet i undersøgelsen</description>
        </column>
        <column>
          <name>bemærkning</name>
          <columnID>c10</columnID>
          <type>VARCHAR(27)</type>
          <typeOriginal>a60</typeOriginal>
          <nullable>true</nullable>
          <description>Feltholdets bemærkning</description>
        </column>
      </columns>
      <primaryKey>
        <name>PK_Søer</name>
        <column>sø_id</column>
      </primaryKey>
      <foreignKeys>
        <foreignKey>
          <name>FK_Søer_landsdel_3</name>
          <referencedTable>Søer_landsdel</referencedTable>
          <reference>
            <column>landsdel</column>
            <referenced>Kode</referenced>
          </reference>
        </foreignKey>
        <foreignKey>
          <name>FK_Søer_bund_6</name>
          <referencedTable>Søer_bund</referencedTable>
          <reference>
            <column>bund</column>
            <referenced>Kode</referenced>
          </reference>
        </foreignKey>
        <foreignKey>
          <name>FK_Søer_tilgroning_7</name>
          <referencedTable>Søer_tilgroning</referencedTable>
          <reference>
            <column>tilgroning</column>
            <referenced>Kode</referenced>
          </reference>
        </foreignKey>
      </foreignKeys>
      <rows>5</rows>
    </table>
    <table>
      <name>Søer_landsdel</name>
      <folder>table2</folder>
      <description>Kodeliste til tabel Søer</description>
      <columns>
        <column>
          <name>Kode</name>
          <columnID>c1</columnID>
          <type>VARCHAR(2)</type>
          <typeOriginal />
          <nullable>false</nullable>
          <description>Kode</description>
        </column>
        <column>
          <name>Kodeforklaring</name>
          <columnID>c2</columnID>
          <type>VARCHAR(17)</type>
          <typeOriginal />
          <nullable>false</nullable>
          <description>Forklaring af kodens betydning</description>
        </column>
      </columns>
      <primaryKey>
        <name>PK_Søer_landsdel</name>
        <column>Kode</column>
      </primaryKey>
      <rows>3</rows>
    </table>
    <table>
      <name>Søer_dybde</name>
      <folder>table3</folder>
      <description>Kodeliste til tabel Søer. Uden fremmednøgle, da listen kun forklarer nogle af værdierne i: "depth"</description>
      <columns>
        <column>
          <name>Kode</name>
          <columnID>c1</columnID>
          <type>INTEGER</type>
          <typeOriginal />
          <nullable>false</nullable>
          <description>Kode</description>
        </column>
        <column>
          <name>Kodeforklaring</name>
          <columnID>c2</columnID>
          <type>VARCHAR(9)</type>
          <typeOriginal />
          <nullable>false</nullable>
          <description>Forklaring af kodens betydning</description>
        </column>
      </columns>
      <primaryKey>
        <name>PK_Søer_dybde</name>
        <column>Kode</column>
      </primaryKey>
      <rows>1</rows>
    </table>
    <table>
      <name>Søer_bund</name>
      <folder>table4</folder>
      <description>Kodeliste til tabel Søer</description>
      <columns>
        <column>
          <name>Kode</name>
          <columnID>c1</columnID>
          <type>INTEGER</type>
          <typeOriginal />
          <nullable>false</nullable>
          <description>Kode</description>
        </column>
        <column>
          <name>Kodeforklaring</name>
          <columnID>c2</columnID>
          <type>VARCHAR(11)</type>
          <typeOriginal />
          <nullable>false</nullable>
          <description>Forklaring af kodens betydning</description>
        </column>
      </columns>
      <primaryKey>
        <name>PK_Søer_bund</name>
        <column>Kode</column>
      </primaryKey>
      <rows>4</rows>
    </table>
    <table>
      <name>Søer_tilgroning</name>
      <folder>table5</folder>
      <description>Kodeliste til tabel Søer</description>
      <columns>
        <column>
          <name>Kode</name>
          <columnID>c1</columnID>
          <type>INTEGER</type>
          <typeOriginal />
          <nullable>false</nullable>
          <description>Kode</description>
        </column>
        <column>
          <name>Kodeforklaring</name>
          <columnID>c2</columnID>
          <type>VARCHAR(21)</type>
          <typeOriginal />
          <nullable>false</nullable>
          <description>Forklaring af kodens betydning</description>
        </column>
      </columns>
      <primaryKey>
        <name>PK_Søer_tilgroning</name>
        <column>Kode</column>
      </primaryKey>
      <rows>5</rows>
    </table>
    <table>
      <name>Besøg</name>
      <folder>table6</folder>
      <description>Feltholdets besøg ved søerne, med målinger af vandet</description>
      <columns>
        <column>
          <name>sø_id</name>
          <columnID>c1</columnID>
          <type>INTEGER</type>
          <typeOriginal>%3.0f</typeOriginal>
          <nullable>false</nullable>
          <description>Søens nummer i undersøgelsen</description>
        </column>
        <column>
          <name>besøg</name>
          <columnID>c2</columnID>
          <type>INTEGER</type>
          <typeOriginal>%2.0f</typeOriginal>
          <nullable>false</nullable>
          <description>Besøgets nummer ved denne sø</description>
        </column>
        <column>
          <name>dato</name>
          <columnID>c3</columnID>
          <type>DATE</type>
          <typeOriginal>%tdCCYY-NN-DD</typeOriginal>
          <nullable>false</nullable>
          <description>Dato for besøget</description>
        </column>
        <column>
          <name>"start"</name>
          <columnID>c4</columnID>
          <type>TIME</type>
          <typeOriginal>%tcHH:MM:SS</typeOriginal>
          <nullable>false</nullable>
          <description>Klokkeslæt for ankomst, lokal tid</description>
        </column>
        <column>
          <name>aflæst</name>
          <columnID>c5</columnID>
          <type>TIMESTAMP</type>
          <typeOriginal>%tcCCYY-NN-DD!THH:MM:SS.sss</typeOriginal>
          <nullable>true</nullable>
          <description>Hvornår sonden blev aflæst, lokal tid</description>
        </column>
        <column>
          <name>temperatur</name>
          <columnID>c6</columnID>
          <type>VARCHAR(4)</type>
          <typeOriginal>%5.1f</typeOriginal>
          <nullable>false</nullable>
          <description>Lufttemperatur i grader Celsius. Koden .a betyder, at termometret svigtede.</description>
        </column>
        <column>
          <name>sigtdybde</name>
          <columnID>c7</columnID>
          <type>DECIMAL</type>
          <typeOriginal>%9.0g</typeOriginal>
          <nullable>true</nullable>
          <description>Sigtdybde i meter</description>
        </column>
        <column>
          <name>alger</name>
          <columnID>c8</columnID>
          <type>VARCHAR(2)</type>
          <typeOriginal>%1.0f</typeOriginal>
          <nullable>false</nullable>
          <description>Var der synlige alger?</description>
        </column>
        <column>
          <name>isdække</name>
          <columnID>c9</columnID>
          <type>VARCHAR(2)</type>
          <typeOriginal>%1.0f</typeOriginal>
          <nullable>false</nullable>
          <description>Var der is på søen?</description>
        </column>
        <column>
          <name>vejr</name>
          <columnID>c10</columnID>
          <type>VARCHAR(12)</type>
          <typeOriginal>%20s</typeOriginal>
          <nullable>true</nullable>
          <description>Vejret med feltholdets egne ord</description>
        </column>
      </columns>
      <primaryKey>
        <name>PK_Besøg</name>
        <column>sø_id</column>
        <column>besøg</column>
      </primaryKey>
      <foreignKeys>
        <foreignKey>
          <name>FK_Besøg_janej_8</name>
          <referencedTable>Besøg_janej</referencedTable>
          <reference>
            <column>alger</column>
            <referenced>Kode</referenced>
          </reference>
        </foreignKey>
        <foreignKey>
          <name>FK_Besøg_janej_9</name>
          <referencedTable>Besøg_janej</referencedTable>
          <reference>
            <column>isdække</column>
            <referenced>Kode</referenced>
          </reference>
        </foreignKey>
        <foreignKey>
          <name>FK_Besøg_Søer_1</name>
          <referencedTable>Søer</referencedTable>
          <reference>
            <column>sø_id</column>
            <referenced>sø_id</referenced>
          </reference>
        </foreignKey>
      </foreignKeys>
      <rows>6</rows>
    </table>
    <table>
      <name>Besøg_janej</name>
      <folder>table7</folder>
      <description>Kodeliste til tabel Besøg</description>
      <columns>
        <column>
          <name>Kode</name>
          <columnID>c1</columnID>
          <type>VARCHAR(2)</type>
          <typeOriginal />
          <nullable>false</nullable>
          <description>Kode</description>
        </column>
        <column>
          <name>Kodeforklaring</name>
          <columnID>c2</columnID>
          <type>VARCHAR(14)</type>
          <typeOriginal />
          <nullable>false</nullable>
          <description>Forklaring af kodens betydning</description>
        </column>
      </columns>
      <primaryKey>
        <name>PK_Besøg_janej</name>
        <column>Kode</column>
      </primaryKey>
      <rows>3</rows>
    </table>
    <table>
      <name>Fangster</name>
      <folder>table8</folder>
      <description>Dyr fanget med ketsjer ved hvert besøg. Rækkerne har ingen nøgle.</description>
      <columns>
        <column>
          <name>sø_id</name>
          <columnID>c1</columnID>
          <type>INTEGER</type>
          <typeOriginal>f3.</typeOriginal>
          <nullable>false</nullable>
          <description>Søens nummer i undersøgelsen</description>
        </column>
        <column>
          <name>besøg</name>
          <columnID>c2</columnID>
          <type>INTEGER</type>
          <typeOriginal>f2.</typeOriginal>
          <nullable>false</nullable>
          <description>Besøgets nummer ved denne sø</description>
        </column>
        <column>
          <name>glas</name>
          <columnID>c3</columnID>
          <type>VARCHAR(4)</type>
          <typeOriginal>$6.</typeOriginal>
          <nullable>false</nullable>
          <description>Prøveglassets mærke</description>
        </column>
        <column>
          <name>art</name>
          <columnID>c4</columnID>
          <type>VARCHAR(1)</type>
          <typeOriginal>f2.</typeOriginal>
          <nullable>false</nullable>
          <description>Dyrets art</description>
        </column>
        <column>
          <name>antal</name>
          <columnID>c5</columnID>
          <type>INTEGER</type>
          <typeOriginal>f4.</typeOriginal>
          <nullable>false</nullable>
          <description>Antal dyr i glasset</description>
        </column>
        <column>
          <name>vægt</name>
          <columnID>c6</columnID>
          <type>DECIMAL</type>
          <typeOriginal>f6.2</typeOriginal>
          <nullable>true</nullable>
          <description>Samlet vægt i gram</description>
        </column>
        <column>
          <name>klokken</name>
          <columnID>c7</columnID>
          <type>TIME</type>
          <typeOriginal>time8.</typeOriginal>
          <nullable>false</nullable>
          <description>Klokkeslæt for fangsten, lokal tid</description>
        </column>
        <column>
          <name>bestemt</name>
          <columnID>c8</columnID>
          <type>DATE</type>
          <typeOriginal>yymmdd10.</typeOriginal>
          <nullable>true</nullable>
          <description>Dato for artsbestemmelsen</description>
        </column>
        <column>
          <name>indtastet</name>
          <columnID>c9</columnID>
          <type>TIMESTAMP</type>
          <typeOriginal>e8601dt19.</typeOriginal>
          <nullable>false</nullable>
          <description>Hvornår rækken blev indtastet</description>
        </column>
        <column>
          <name>Løbenummer</name>
          <columnID>c10</columnID>
          <type>INTEGER</type>
          <typeOriginal />
          <nullable>false</nullable>
          <description>Ikke betydningsbærende unikt løbenummer skabt under aflevering til arkiv</description>
        </column>
      </columns>
      <primaryKey>
        <name>PK_Fangster</name>
        <column>Løbenummer</column>
      </primaryKey>
      <foreignKeys>
        <foreignKey>
          <name>FK_Fangster_art_4</name>
          <referencedTable>Fangster_art</referencedTable>
          <reference>
            <column>art</column>
            <referenced>Kode</referenced>
          </reference>
        </foreignKey>
        <foreignKey>
          <name>FK_Fangster_Besøg_1</name>
          <referencedTable>Besøg</referencedTable>
          <reference>
            <column>sø_id</column>
            <referenced>sø_id</referenced>
          </reference>
          <reference>
            <column>besøg</column>
            <referenced>besøg</referenced>
          </reference>
        </foreignKey>
      </foreignKeys>
      <rows>5</rows>
    </table>
    <table>
      <name>Fangster_art</name>
      <folder>table9</folder>
      <description>Kodeliste til tabel Fangster</description>
      <columns>
        <column>
          <name>Kode</name>
          <columnID>c1</columnID>
          <type>VARCHAR(1)</type>
          <typeOriginal />
          <nullable>false</nullable>
          <description>Kode</description>
        </column>
        <column>
          <name>Kodeforklaring</name>
          <columnID>c2</columnID>
          <type>VARCHAR(20)</type>
          <typeOriginal />
          <nullable>false</nullable>
          <description>Forklaring af kodens betydning</description>
        </column>
      </columns>
      <primaryKey>
        <name>PK_Fangster_art</name>
        <column>Kode</column>
      </primaryKey>
      <rows>4</rows>
    </table>
  </tables>
</siardDiark>