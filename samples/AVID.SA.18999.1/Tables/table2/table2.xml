<?xml version="1.0" encoding="utf-8"?>
<table xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://www.sa.dk/xmlns/siard/1.0/schema0/table2.xsd table2.xsd" xmlns="http://www.sa.dk/xmlns/siard/1.0/schema0/table2.xsd">
  <row>
    <c1>JY</c1>
    <c2>Jylland</c2>
  </row>
  <row>
    <c1>FY</c1>
    <c2>Fyn</c2>
  </row>
  <row>
    <c1>SJ</c1>
    <c2>Sjælland og øerne</c2>
  </row>
</table>