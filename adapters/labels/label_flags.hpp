#pragma once

#include <CLI/CLI.hpp>

#include "adapters/labels/printing.hpp"
#include "core/model/input_error.hpp"

namespace cutplan::labels {

inline void add_label_size_flag(CLI::App& command, LabelSize& size) {
    const auto set = [&size](const std::string& text) {
        try {
            size = parse_label_size(text);
        } catch (const InputError& error) {
            throw InputError{"invalid_value", "--label-size", error.what()};
        }
    };
    command
        .add_option_function<std::string>(
            "--label-size", set, "For labels and zpl: millimetres, and the printer's dpi (default: 100x50@203)")
        ->type_name("WxH[@DPI]");
}

}  // namespace cutplan::labels
