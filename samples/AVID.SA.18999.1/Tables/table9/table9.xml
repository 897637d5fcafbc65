<?xml version="1.0" encoding="utf-8"?>
<table xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://www.sa.dk/xmlns/siard/1.0/schema0/table9.xsd table9.xsd" xmlns="http://www.sa.dk/xmlns/siard/1.0/schema0/table9.xsd">
  <row>
    <c1>1</c1>
    <c2>Skrubtudse</c2>
  </row>
  <row>
    <c1>2</c1>
    <c2>Lille vandsalamander</c2>
  </row>
  <row>
    <c1>3</c1>
    <c2>Stor vandkalv</c2>
  </row>
  <row>
    <c1>U</c1>
    <c2>ubestemt</c2>
  </row>
</table>