package sheet

import (
	"errors"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"
)

// Excel calls a file damaged when a validation's title or message is longer than these.
const (
	longestTitle   = 32
	longestMessage = 225
)

func (w *writer) addRules(s *Sheet) (err error) {
	for _, rule := range s.Rules {
		v := excelize.NewDataValidation(true)
		v.Sqref = rule.Cells.String()
		title, style := shorten(rule.Title, longestTitle), excelize.DataValidationErrorStyleStop
		switch {
		case rule.OnlyWarn:
			v.Type, v.Formula1, style = "custom", "1=0", excelize.DataValidationErrorStyleWarning
		case len(rule.Choices) > 0:
			err = errors.Join(err, v.SetDropList(rule.Choices))
		default:
			err = errors.Join(err, v.SetRange(rule.Min, rule.Max, excelize.DataValidationTypeDecimal, excelize.DataValidationOperatorBetween))
		}
		v.SetError(style, title, shorten(rule.Refusal, longestMessage))
		if rule.Help != "" {
			v.SetInput(title, shorten(rule.Help, longestMessage))
		}
		err = errors.Join(err, w.file.AddDataValidation(s.Name, v))
	}
	return err
}

// shorten keeps text within a length, as Excel counts it.
func shorten(text string, most int) string {
	units := utf16.Encode([]rune(text))
	if len(units) <= most {
		return text
	}
	return string(utf16.Decode(units[:most-1])) + "…"
}

func (w *writer) addConditions(s *Sheet) (err error) {
	for _, c := range s.Conditions {
		style, failure := w.file.NewConditionalStyle(c.Accent.forExcel())
		err = errors.Join(err, failure, w.file.SetConditionalFormat(s.Name, c.Cells.String(),
			[]excelize.ConditionalFormatOptions{{Type: "formula", Criteria: c.Formula, Format: &style}}))
	}
	for _, cells := range s.HeatMaps {
		err = errors.Join(err, w.file.SetConditionalFormat(s.Name, cells.String(), []excelize.ConditionalFormatOptions{{
			Type: "2_color_scale", Criteria: "=", MinType: "min", MaxType: "max", MinColor: "#F7FAFD", MaxColor: "#B3D1EE",
		}}))
	}
	return err
}
