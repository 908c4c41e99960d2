#pragma once

#include <string>

#include "core/model/book.hpp"
#include "core/model/schedule.hpp"

/// A schedule for programs and for people. People read its times in the book's zone.
namespace cutplan {

std::string schedule_json(const Schedule& schedule);
/// One row for each run, cut and line.
std::string schedule_csv(const Book& book, const Schedule& schedule);
std::string schedule_text(const Book& book, const Schedule& schedule);
/// A whole page that loads nothing and has no script.
std::string schedule_html(const Book& book, const Schedule& schedule, const std::string& title);

}  // namespace cutplan
