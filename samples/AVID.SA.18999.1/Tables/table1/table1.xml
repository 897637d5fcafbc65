<?xml version="1.0" encoding="utf-8"?>
<table xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://www.sa.dk/xmlns/siard/1.0/schema0/table1.xsd table1.xsd" xmlns="http://www.sa.dk/xmlns/siard/1.0/schema0/table1.xsd">
  <row>
    <c1>1</c1>
    <c2>Ællingesø</c2>
    <c3>JY</c3>
    <c4>12.50</c4>
    <c5>7</c5>
    <c6>1</c6>
    <c7>1</c7>
    <c8>1987-05-14</c8>
    <c9>2021-03-03T09:15:00</c9>
    <c10>Klart vand; badebro mod øst</c10>
  </row>
  <row>
    <c1>2</c1>
    <c2>Grågåsedam</c2>
    <c3>FY</c3>
    <c4>0.75</c4>
    <c5>2</c5>
    <c6>2</c6>
    <c7>4</c7>
    <c8 xsi:nil="true" />
    <c9>2021-03-03T09:40:12</c9>
    <c10>Kaldes "Dammen" af naboerne</c10>
  </row>
  <row>
    <c1>3</c1>
    <c2>Store Tågesø</c2>
    <c3>SJ</c3>
    <c4>148.00</c4>
    <c5>23</c5>
    <c6>3</c6>
    <c7>2</c7>
    <c8>2004-11-01</c8>
    <c9>2021-05-15T13:05:47</c9>
    <c10>Sigt &lt;1 m efter regn</c10>
  </row>
  <row>
    <c1>4</c1>
    <c2>Lille Tågesø</c2>
    <c3>SJ</c3>
    <c4>3.20</c4>
    <c5>999</c5>
    <c6>9</c6>
    <c7>5</c7>
    <c8 xsi:nil="true" />
    <c9>2021-05-15T13:20:00</c9>
    <c10 xsi:nil="true" />
  </row>
  <row>
    <c1>5</c1>
    <c2>Øksemose</c2>
    <c3>JY</c3>
    <c4>0.40</c4>
    <c5>1</c5>
    <c6>2</c6>
    <c7>3</c7>
    <c8>2020-02-29</c8>
    <c9>2021-10-01T08:00:00</c9>
    <c10>Tørrer ud i varme somre</c10>
  </row>
</table>