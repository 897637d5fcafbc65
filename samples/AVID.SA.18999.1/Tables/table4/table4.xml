<?xml version="1.0" encoding="utf-8"?>
<table xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://www.sa.dk/xmlns/siard/1.0/schema0/table4.xsd table4.xsd" xmlns="http://www.sa.dk/xmlns/siard/1.0/schema0/table4.xsd">
  <row>
    <c1>1</c1>
    <c2>Sand</c2>
  </row>
  <row>
    <c1>2</c1>
    <c2>Mudder</c2>
  </row>
  <row>
    <c1>3</c1>
    <c2>Sten &amp; grus</c2>
  </row>
  <row>
    <c1>9</c1>
    <c2>uoplyst</c2>
  </row>
</table>