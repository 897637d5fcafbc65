<?xml version="1.0" encoding="utf-8"?>
<table xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://www.sa.dk/xmlns/siard/1.0/schema0/table7.xsd table7.xsd" xmlns="http://www.sa.dk/xmlns/siard/1.0/schema0/table7.xsd">
  <row>
    <c1>0</c1>
    <c2>Nej</c2>
  </row>
  <row>
    <c1>1</c1>
    <c2>Ja</c2>
  </row>
  <row>
    <c1>.a</c1>
    <c2>kunne ikke ses</c2>
  </row>
</table>