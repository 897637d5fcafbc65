<?xml version="1.0" encoding="utf-8"?>
<table xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://www.sa.dk/xmlns/siard/1.0/schema0/table5.xsd table5.xsd" xmlns="http://www.sa.dk/xmlns/siard/1.0/schema0/table5.xsd">
  <row>
    <c1>1</c1>
    <c2>Åben bred</c2>
  </row>
  <row>
    <c1>5</c1>
    <c2>Helt tilgroet</c2>
  </row>
  <row>
    <c1>2</c1>
    <c2>Ingen kodebeskrivelse</c2>
  </row>
  <row>
    <c1>3</c1>
    <c2>Ingen kodebeskrivelse</c2>
  </row>
  <row>
    <c1>4</c1>
    <c2>Ingen kodebeskrivelse</c2>
  </row>
</table>