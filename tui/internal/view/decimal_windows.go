package view

import "golang.org/x/sys/windows/registry"

// systemDecimalMark is the one in the regional settings, which Excel follows. It is empty when it cannot be read.
func systemDecimalMark() string {
	key, err := registry.OpenKey(registry.CURRENT_USER, `Control Panel\International`, registry.QUERY_VALUE)
	if err != nil {
		return ""
	}
	defer func() { _ = key.Close() }()
	mark, _, _ := key.GetStringValue("sDecimal")
	return mark
}
