{{- define "ink"}}<a:solidFill><a:srgbClr val="{{.}}"/></a:solidFill>{{end}}
{{- define "points"}}<c:ptCount val="{{len .Points}}"/>
  {{- range $i, $point := .Points}}{{if $point}}<c:pt idx="{{$i}}"><c:v>{{text $point}}</c:v></c:pt>{{end}}{{end}}{{end}}
{{- define "words"}}<c:strRef><c:f>{{text .Ref}}</c:f><c:strCache>{{template "points" .}}</c:strCache></c:strRef>{{end}}
{{- define "numbers"}}<c:numRef><c:f>{{text .Ref}}</c:f>
  <c:numCache><c:formatCode>General</c:formatCode>{{template "points" .}}</c:numCache></c:numRef>{{end}}
{{- define "labels"}}<c:txPr><a:bodyPr/><a:lstStyle/>
  <a:p><a:pPr><a:defRPr sz="900">{{template "ink" "3E4C59"}}</a:defRPr></a:pPr><a:endParaRPr lang="en-GB"/></a:p></c:txPr>{{end}}
{{- define "axis title"}}{{if .}}<c:title><c:tx><c:rich><a:bodyPr/><a:lstStyle/>
  <a:p><a:r><a:rPr lang="en-GB" sz="900" b="0">{{template "ink" "6B7480"}}</a:rPr><a:t>{{text .}}</a:t></a:r></a:p>
  </c:rich></c:tx><c:overlay val="0"/></c:title>{{end}}{{end}}
{{- define "ticks"}}<c:numFmt formatCode="{{text (or .Format "General")}}" sourceLinked="0"/>
  <c:majorTickMark val="out"/><c:minorTickMark val="none"/><c:tickLblPos val="{{.Side}}"/>
  <c:spPr><a:ln w="9525">{{template "ink" "B8C0C9"}}</a:ln></c:spPr>{{template "labels"}}{{end -}}
<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<c:chartSpace xmlns:c="http://schemas.openxmlformats.org/drawingml/2006/chart" xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main">
<c:roundedCorners val="0"/>
<c:chart>
  <c:title><c:tx><c:rich><a:bodyPr/><a:lstStyle/>
    <a:p><a:r><a:rPr lang="en-GB" sz="1200" b="1">{{template "ink" "1F3A5F"}}</a:rPr><a:t>{{text .Title}}</a:t></a:r></a:p>
  </c:rich></c:tx><c:overlay val="0"/></c:title>
  <c:autoTitleDeleted val="0"/>
  <c:plotArea><c:layout/>
  {{- if .IsLines}}
    <c:scatterChart><c:scatterStyle val="lineMarker"/><c:varyColors val="0"/>
    {{- range $i, $series := .Drawn}}
      <c:ser><c:idx val="{{$i}}"/><c:order val="{{$i}}"/><c:tx>{{template "words" .Name}}</c:tx>
      {{- if .Dots}}
        <c:spPr><a:ln w="19050"><a:noFill/></a:ln></c:spPr>
        <c:marker><c:symbol val="circle"/><c:size val="7"/>
          <c:spPr>{{template "ink" .Colour}}<a:ln>{{template "ink" .Colour}}</a:ln></c:spPr></c:marker>
      {{- else}}
        <c:spPr><a:ln w="{{if .Dashed}}9525{{else}}22225{{end}}">{{template "ink" .Colour}}{{if .Dashed}}<a:prstDash val="dash"/>{{end}}</a:ln></c:spPr>
        <c:marker><c:symbol val="none"/></c:marker>
      {{- end}}
        <c:xVal>{{template "numbers" .X}}</c:xVal><c:yVal>{{template "numbers" .Y}}</c:yVal><c:smooth val="0"/></c:ser>
    {{- end}}
      <c:axId val="1"/><c:axId val="2"/></c:scatterChart>
    <c:valAx><c:axId val="1"/>
      <c:scaling><c:orientation val="{{if .XReversed}}maxMin{{else}}minMax{{end}}"/>{{if gt .XTo .XFrom}}<c:max val="{{.XTo}}"/><c:min val="{{.XFrom}}"/>{{end}}</c:scaling>
      <c:delete val="0"/><c:axPos val="b"/>{{template "axis title" .XTitle}}{{template "ticks" .XTicks}}
      <c:crossAx val="2"/><c:crosses val="min"/><c:crossBetween val="midCat"/>{{if .XStep}}<c:majorUnit val="{{.XStep}}"/>{{end}}</c:valAx>
  {{- else}}
    <c:barChart><c:barDir val="col"/><c:grouping val="{{if .IsStacked}}stacked{{else}}clustered{{end}}"/><c:varyColors val="0"/>
    {{- range $i, $series := .Drawn}}
      <c:ser><c:idx val="{{$i}}"/><c:order val="{{$i}}"/><c:tx>{{template "words" .Name}}</c:tx>
        <c:spPr>{{if .Invisible}}<a:noFill/>{{else}}{{template "ink" .Colour}}{{end}}</c:spPr><c:invertIfNegative val="0"/>
        <c:cat>{{template "words" .X}}</c:cat><c:val>{{template "numbers" .Y}}</c:val></c:ser>
    {{- end}}
      <c:gapWidth val="70"/>{{if .IsStacked}}<c:overlap val="100"/>{{end}}<c:axId val="1"/><c:axId val="2"/></c:barChart>
    <c:catAx><c:axId val="1"/><c:scaling><c:orientation val="minMax"/></c:scaling>
      <c:delete val="0"/><c:axPos val="b"/>{{template "axis title" .XTitle}}{{template "ticks" .XTicks}}
      <c:crossAx val="2"/><c:crosses val="autoZero"/></c:catAx>
  {{- end}}
    <c:valAx><c:axId val="2"/><c:scaling><c:orientation val="minMax"/>{{if .FromZero}}<c:min val="0"/>{{end}}</c:scaling>
      <c:delete val="0"/><c:axPos val="l"/>
      <c:majorGridlines><c:spPr><a:ln w="6350">{{template "ink" "E4E8EC"}}</a:ln></c:spPr></c:majorGridlines>
      {{- template "axis title" .YTitle}}{{template "ticks" .YTicks}}
      <c:crossAx val="1"/><c:crosses val="{{if .XReversed}}max{{else if .IsLines}}min{{else}}autoZero{{end}}"/><c:crossBetween val="{{if .IsLines}}midCat{{else}}between{{end}}"/></c:valAx>
  </c:plotArea>
  {{- if .HasLegend}}
  <c:legend><c:legendPos val="b"/>
    {{- range $i, $series := .Drawn}}{{if not .Named}}<c:legendEntry><c:idx val="{{$i}}"/><c:delete val="1"/></c:legendEntry>{{end}}{{end -}}
    <c:overlay val="0"/>{{template "labels"}}</c:legend>
  {{- end}}
  <c:plotVisOnly val="0"/><c:dispBlanksAs val="gap"/>
</c:chart>
<c:spPr>{{template "ink" "FFFFFF"}}<a:ln w="9525">{{template "ink" "D9DEE4"}}</a:ln></c:spPr>
</c:chartSpace>
