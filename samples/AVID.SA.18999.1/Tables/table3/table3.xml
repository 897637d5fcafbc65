<?xml version="1.0" encoding="utf-8"?>
<table xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://www.sa.dk/xmlns/siard/1.0/schema0/table3.xsd table3.xsd" xmlns="http://www.sa.dk/xmlns/siard/1.0/schema0/table3.xsd">
  <row>
    <c1>999</c1>
    <c2>ikke målt</c2>
  </row>
</table>