<?xml version="1.0"?>
<?mso-application progid="Excel.Sheet"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
 <Styles>
  <Style ss:ID="serial"><NumberFormat ss:Format="0000000"/></Style>
  <Style ss:ID="bar"><NumberFormat ss:Format="0.0\ &quot;bar&quot;"/></Style>
  <Style ss:ID="years"><NumberFormat ss:Format="0&quot; v&quot;"/></Style>
  <Style ss:ID="percent"><NumberFormat ss:Format="Percent"/></Style>
  <Style ss:ID="gone"><Font ss:StrikeThrough="1"/></Style>
  <Style ss:ID="gone-years" ss:Parent="years"><Font ss:StrikeThrough="1"/></Style>
 </Styles>
 <Worksheet ss:Name="Mittaukset"><Table>
  <Column ss:Index="8" ss:Hidden="1"/>
  <Row>
   <Cell ss:MergeAcross="7"><Data ss:Type="String">Kattilan mittaukset</Data></Cell>
  </Row>
  <Row>
   <Cell><Data ss:Type="String">tag</Data></Cell>
   <Cell><Data ss:Type="String">description</Data></Cell>
   <Cell><Data ss:Type="String">serial</Data></Cell>
   <Cell><Data ss:Type="String">trip</Data></Cell>
   <Cell><Data ss:Type="String">interval</Data></Cell>
   <Cell><Data ss:Type="String">tested</Data></Cell>
   <Cell><Data ss:Type="String">coverage</Data></Cell>
   <Cell><Data ss:Type="String">note</Data></Cell>
  </Row>
  <Row>
   <Cell><Data ss:Type="String">PT-101</Data></Cell>
   <Cell><Data ss:Type="String">Lieriön paine</Data></Cell>
   <Cell ss:StyleID="serial"><Data ss:Type="Number">48211</Data></Cell>
   <Cell ss:StyleID="bar"><Data ss:Type="Number">96.54</Data></Cell>
   <Cell ss:StyleID="years" ss:MergeDown="1"><Data ss:Type="Number">2</Data></Cell>
   <Cell><Data ss:Type="DateTime">2024-05-21T00:00:00.000</Data></Cell>
   <Cell ss:StyleID="percent"><Data ss:Type="Number">0.9</Data></Cell>
   <Cell><Data ss:Type="String">a</Data></Cell>
  </Row>
  <Row ss:Hidden="1">
   <Cell><Data ss:Type="String">PT-102</Data></Cell>
   <Cell><Data ss:Type="String">Tulipesä</Data></Cell>
   <Cell><Data ss:Type="String">A-17</Data></Cell>
   <Cell><Data ss:Type="Number">-1.625</Data></Cell>
   <Cell ss:Index="6"><Data ss:Type="DateTime">2025-02-03T00:00:00.000</Data></Cell>
   <Cell ss:Index="8"><Data ss:Type="String">b</Data></Cell>
  </Row>
  <Row ss:StyleID="gone">
   <Cell><Data ss:Type="String">PT-103</Data></Cell>
   <Cell><Data ss:Type="String">Poistettu</Data></Cell>
   <Cell><Data ss:Type="Number">77120</Data></Cell>
   <Cell><Data ss:Type="Number">1600</Data></Cell>
   <Cell ss:StyleID="gone-years"><Data ss:Type="Number">1</Data></Cell>
   <Cell><Data ss:Type="DateTime">2016-11-30T00:00:00.000</Data></Cell>
   <Cell/>
   <Cell><Data ss:Type="String">c</Data></Cell>
  </Row>
  <Row>
   <Cell><Data ss:Type="String">PT-104</Data></Cell>
   <Cell><ss:Data ss:Type="String" xmlns="http://www.w3.org/TR/REC-html40"><S>Vanha</S> uusi</ss:Data></Cell>
   <Cell><Data ss:Type="Number">1.23456789012346E+18</Data></Cell>
   <Cell><Data ss:Type="Number">0</Data></Cell>
   <Cell ss:StyleID="years"><Data ss:Type="Number">5</Data></Cell>
   <Cell ss:MergeAcross="1"><Data ss:Type="String">ei tiedossa</Data></Cell>
   <Cell><Data ss:Type="String">d</Data></Cell>
  </Row>
 </Table></Worksheet>
</Workbook>
